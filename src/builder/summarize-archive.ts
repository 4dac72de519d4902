/** What `append` and `merge` must know of an archive before they plan. */

import { bisect } from '../../succinct/integers/int-sequence.js';
import type { Lineage } from '../format/lineage.js';
import { readContainer } from '../format/node-file.js';
import { type ReadingRecord, readingRecordOf } from '../format/reading-record.js';
import { SECTIONS } from '../format/sections.js';
import { notesWithAuthors, type VersionNotes } from '../format/version-table.js';
import { fileDocument } from '../input/document/bytes/origins.js';
import type { Document } from '../input/document/document.js';
import type { Traces } from '../input/history/inherit.js';
import type { Selector } from '../query/selectors.js';
import { Store } from '../query/store.js';
import { DEFAULT_BASE } from '../terms/canonical.js';
import { storedVersionOf } from './select-version.js';

export interface ArchiveSummary {
  readonly path: string;
  readonly document: Document;
  readonly triples: number;
  readonly settings: Record<string, unknown>;
  readonly record: ReadingRecord;
  readonly traces: Traces;
  readonly notes: readonly VersionNotes[];
  readonly lineage: Lineage;
  /** The stored index of the version that `--parent` names. */
  readonly parent: number | undefined;
  readonly digests: Int32Array;
  readonly hasTier: boolean;
  /** Optional sections of a later release. */
  readonly unknownSections: string[];
}

/** The terms that start with some ASCII text. */
function* termsStartingWith(store: Store, start: string): Generator<string, undefined> {
  const { sectionKeys, size } = store.firstDictionary;
  const { tier } = store;
  const lists = [
    ...sectionKeys
      .slice(1)
      .map((end, section) => ({ first: sectionKeys[section], end, keyAt: (key: number) => key })),
    {
      first: 0,
      end: tier?.terms.length ?? 0,
      keyAt: (rank: number) => size + (tier?.terms.order.get(rank) ?? 0),
    },
  ];
  for (const { first, end, keyAt } of lists) {
    const order = { get: (place: number): number => (store.textOf(keyAt(place)) < start ? -1 : 0) };
    for (let place = bisect(order, first, end, 0); place < end; place++) {
      const text = store.textOf(keyAt(place));
      if (!text.startsWith(start)) break;
      yield text;
    }
  }
}

function findLabel(store: Store, fits: (label: string) => boolean): string | undefined {
  for (const label of termsStartingWith(store, '_:')) if (fits(label)) return label;
  return undefined;
}

/** Release 1 kept no record, but the labels show whether it gave them a suffix. */
function recordOfRelease1(store: Store): ReadingRecord {
  const hasSuffix = findLabel(store, (label) => /_[\da-f]{12}$/.test(label));
  return { blankLabels: hasSuffix ? 'path' : 'written' };
}

export function summarizeArchive({
  path,
  parent,
}: {
  path: string;
  parent?: Selector | undefined;
}): ArchiveSummary {
  const document = fileDocument(path);
  const store = new Store(readContainer(path, 0));
  try {
    const written = findLabel(store, (label) => !/^_:b[\da-f]{16}$/.test(label));
    return {
      path,
      document,
      triples: store.versions.triples,
      settings: store.settings(),
      record: readingRecordOf(store.container) ?? recordOfRelease1(store),
      traces: {
        hasGraphs: store.graphs !== undefined,
        hasBlankNodes: !termsStartingWith(store, '_:').next().done,
        hasSuffixes: written === undefined ? undefined : /_[\da-f]{12}(_\d+)?$/.test(written),
        lacksBase: !termsStartingWith(store, `<${DEFAULT_BASE}`).next().done,
      },
      notes: notesWithAuthors(store.versions.table),
      lineage: store.versions.lineage,
      parent: parent === undefined ? undefined : storedVersionOf(store, parent),
      digests: store.digests().slice(),
      unknownSections: store.container.sections.flatMap(({ name }) =>
        Object.hasOwn(SECTIONS, name) ? [] : [name],
      ),
      hasTier: store.tier !== undefined,
    };
  } catch (error) {
    throw store.explain(error);
  } finally {
    store.close();
  }
}
