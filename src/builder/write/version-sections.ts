/** The sections that describe the versions. */

import { toBytes } from '../../../succinct/buffers/bytes.js';
import { hasAuthorship, writeAuthors } from '../../format/authors.js';
import { jsonOf, type Lineage, needsSection } from '../../format/lineage.js';
import {
  type VersionChanges,
  type VersionNotes,
  writeVersionTable,
} from '../../format/version-table.js';
import type { SectionParts } from './task.js';

export function versionSections(
  notes: readonly VersionNotes[],
  lineage: Lineage,
  triples: number,
  changes: VersionChanges,
): SectionParts[] {
  const sections: SectionParts[] = [
    {
      name: 'versions',
      parts: [toBytes((out) => writeVersionTable(out, triples, notes, changes))],
    },
  ];
  if (needsSection(lineage)) {
    // A reader that skipped several branches would show them as one line.
    const optional = lineage.branches.length === 1;
    sections.push({
      name: 'branches',
      optional,
      parts: [toBytes((out) => out.text(jsonOf(lineage)))],
    });
  }
  if (notes.some(hasAuthorship)) {
    sections.push({ name: 'authors', parts: [toBytes((out) => writeAuthors(out, notes))] });
  }
  return sections;
}
