/** Stage 5: from the encoded sections to a synced draft of the archive. */

import { toBytes } from '../../../succinct/buffers/bytes.js';
import type { Lineage } from '../../format/lineage.js';
import { type ReadingRecord, writeReadingRecord } from '../../format/reading-record.js';
import type { VersionNotes } from '../../format/version-table.js';
import type { BuildContext } from '../context.js';
import type { Encoded } from '../encode/schedule.js';
import type { Folded } from '../fold/folded.js';
import type { SectionParts } from './task.js';
import { versionSections } from './version-sections.js';

/** Returns the size of the draft. */
export function writeStage(
  { encoded, digests }: Encoded,
  {
    notes,
    lineage,
    record,
  }: { notes: readonly VersionNotes[]; lineage: Lineage; record: ReadingRecord },
  folded: Pick<Folded, 'count' | 'added' | 'removed'>,
  { pool, workspace, settings }: BuildContext,
): Promise<number> {
  const sections: SectionParts[] = [
    { name: 'settings', parts: [toBytes((out) => out.text(JSON.stringify(settings)))] },
    { name: 'reading', parts: [toBytes((out) => writeReadingRecord(out, record))] },
    ...versionSections(notes, lineage, folded.count, folded),
    ...encoded,
    { name: 'digests', parts: [toBytes((out) => out.array(digests))] },
  ];
  return pool.run('assemble', { sections, path: workspace.draft });
}
