/** What `append` and `merge` must know of an archive before they plan. */

import { GRAPHS, OBJECTS, PREDICATES, SHARED, SUBJECTS } from '../../layers/dictionary/layout.js';
import { bisect } from '../../succinct/integers/int-sequence.js';
import { readContainer } from '../format/node-file.js';
import type { ReadingRecord } from '../format/reading-record.js';
import { SECTIONS } from '../format/sections.js';
import type { VersionNotes } from '../format/version-table.js';
import { fileDocument } from '../input/document/bytes/origins.js';
import type { Document } from '../input/document/document.js';
import type { Traces } from '../input/history/inherit.js';
import { Store } from '../query/store.js';
import { DEFAULT_BASE } from '../terms/canonical.js';

export interface ArchiveSummary {
  readonly path: string;
  readonly document: Document;
  readonly triples: number;
  readonly settings: Record<string, unknown>;
  readonly record: ReadingRecord;
  readonly traces: Traces;
  readonly notes: readonly VersionNotes[];
  readonly digests: Int32Array;
  /** Optional sections of a later release. */
  readonly unknownSections: string[];
}

/** The keys of the terms that start with some ASCII text, as a range for each section. */
function keysStartingWith(store: Store, start: string): [first: number, end: number][] {
  const { sectionKeys } = store.dictionary;
  const order = {
    get(key: number): number {
      const text = store.textOf(key);
      return text.startsWith(start) ? 0 : text < start ? -1 : 1;
    },
  };
  return [SHARED, SUBJECTS, OBJECTS, PREDICATES, GRAPHS]
    .map((section): [number, number] => {
      const [first, end] = [0, 1].map((value) =>
        bisect(order, sectionKeys[section], sectionKeys[section + 1], value),
      );
      return [first, end];
    })
    .filter(([first, end]) => first < end);
}

function findLabel(
  store: Store,
  blankNodes: readonly [number, number][],
  fits: (label: string) => boolean,
): string | undefined {
  for (const [first, end] of blankNodes) {
    for (let key = first; key < end; key++) {
      const label = store.textOf(key);
      if (fits(label)) return label;
    }
  }
  return undefined;
}

/** Release 1 kept no record, but the labels show whether it gave them a suffix. */
function recordOfRelease1(store: Store, blankNodes: readonly [number, number][]): ReadingRecord {
  const hasSuffix = findLabel(store, blankNodes, (label) => /_[\da-f]{12}$/.test(label));
  return { blankLabels: hasSuffix ? 'path' : 'written' };
}

export function summarizeArchive(path: string): ArchiveSummary {
  const document = fileDocument(path);
  const store = new Store(readContainer(path));
  return store.guard(() => {
    const blankNodes = keysStartingWith(store, '_:');
    const written = findLabel(store, blankNodes, (label) => !/^_:b[\da-f]{16}$/.test(label));
    return {
      path,
      document,
      triples: store.versions.triples,
      settings: store.settings(),
      record: store.readingRecord() ?? recordOfRelease1(store, blankNodes),
      traces: {
        hasGraphs: store.graphs !== undefined,
        hasBlankNodes: blankNodes.length > 0,
        hasSuffixes: written === undefined ? undefined : /_[\da-f]{12}(_\d+)?$/.test(written),
        lacksBase: keysStartingWith(store, `<${DEFAULT_BASE}`).length > 0,
      },
      notes: store.versions.notes,
      digests: store.digests().slice(),
      unknownSections: store.container.sections.flatMap(({ name }) =>
        Object.hasOwn(SECTIONS, name) ? [] : [name],
      ),
    };
  });
}
