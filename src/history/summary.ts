/** Counts: of classes and predicates, and of what versions have in common. */

import type * as RDF from '@rdfjs/types';
import { OBJECT, type Place, PREDICATE } from '../../layers/dictionary/dictionary.js';
import { atVersion, REMOVED, type VersionTest } from '../../layers/ver/ver-layer.js';
import { IntList } from '../../succinct/buffers/int-list.js';
import type { Archive } from '../api/archive.js';
import type { VersionInfo } from '../format/version-table.js';
import { ALL_TRIPLES, type IdPattern } from '../query/id-pattern.js';
import type { Queries } from '../query/queries.js';
import { Selection } from '../query/selection.js';
import type { Selector } from '../query/selectors.js';
import { rowAt } from '../query/version-lookup.js';
import { forEachStretch, withQueries } from './reading.js';
import { RDF_TYPE } from './vocabularies/vocabulary.js';

export interface TermCount {
  readonly term: RDF.Term;
  readonly count: number;
  /** With `from`: the count there, and the triples that have come and gone since. */
  readonly before?: number;
  readonly added?: number;
  readonly removed?: number;
}

export interface Summary {
  /** By their instances; and by all triples. With `from`, only those that changed, the most changed first. */
  readonly classes: readonly TermCount[];
  readonly predicates: readonly TermCount[];
}

export interface SummaryOptions {
  /** The latest by default. */
  readonly at?: Selector | undefined;
  readonly from?: Selector | undefined;
}

/** For each ID in a place, how many matches a test gives, and how many of those it removes. */
type Tally = Map<number, [all: number, removed: number]>;

export function tally(
  { store, block }: Queries,
  pattern: IdPattern,
  test: VersionTest,
  place: Place,
): Tally {
  const counts = new Map<number, [number, number]>();
  const column = block.columns[place];
  for (
    const selection = new Selection(store, pattern, store.ver.filter(test));
    selection.next(block);
  ) {
    for (let row = 0, own: [number, number] | undefined; row < block.length; row++) {
      if (row === 0 || column[row] !== column[row - 1]) own = counts.get(column[row]);
      if (!own) counts.set(column[row], (own = [0, 0]));
      own[0]++;
      if (block.verdicts[row] === REMOVED) own[1]++;
    }
  }
  return counts;
}

/** Each pair of an object and a subject among the matches once, in order, with the object's ID in the high half. */
function distinctPairs(
  { store, block }: Queries,
  pattern: IdPattern,
  version: number,
): BigUint64Array {
  const halves = new IntList();
  for (
    const selection = new Selection(store, pattern, store.ver.filter(atVersion(version)));
    selection.next(block);
  ) {
    for (let row = 0; row < block.length; row++) {
      halves.push(block.subjects[row]);
      halves.push(block.objects[row]);
    }
  }
  const pairs = new BigUint64Array(halves.view().slice().buffer).sort();
  return pairs.filter((pair, i) => i === 0 || pair !== pairs[i - 1]);
}

/** As `tally` by object, but a triple that is in several graphs counts once. */
function tallyAcrossGraphs(
  queries: Queries,
  pattern: IdPattern,
  { kind, from, to }: VersionTest,
): Tally {
  const counts: Tally = new Map();
  const before = kind === 'diff' ? distinctPairs(queries, pattern, from) : new BigUint64Array();
  const after = distinctPairs(queries, pattern, to);
  for (let i = 0, j = 0; i < before.length || j < after.length; ) {
    if (before[i] === after[j]) [i, j] = [i + 1, j + 1];
    else {
      const isRemoved = j === after.length || before[i] < after[j];
      const object = Number((isRemoved ? before[i++] : after[j++]) >> 32n);
      const [all, removed] = counts.get(object) ?? [0, 0];
      counts.set(object, [all + 1, removed + Number(isRemoved)]);
    }
  }
  return counts;
}

export const changeOf = ({
  added = 0,
  removed = 0,
}: Pick<TermCount, 'added' | 'removed'>): number => added + removed;

export function summary(archive: Archive, options: SummaryOptions = {}): Summary {
  const to = archive.indexOf(options.at);
  const from = options.from === undefined ? undefined : archive.indexOf(options.from);
  return withQueries(archive, (queries) => {
    const { store, block, terms } = queries;
    const types = queries.patterns.resolve({ predicate: `<${RDF_TYPE}>` });
    const tallyClasses = (test: VersionTest): Tally =>
      store.graphs ? tallyAcrossGraphs(queries, types, test) : tally(queries, types, test, OBJECT);
    const classCounts = tallyClasses(atVersion(to));
    const counted = (
      tallyOf: (test: VersionTest) => Tally,
      place: Place,
      ids: Iterable<number>,
      countOf: (id: number) => number,
    ): TermCount[] => {
      const changes = from === undefined ? undefined : tallyOf({ kind: 'diff', from, to });
      return Array.from(changes?.keys() ?? ids, (id): TermCount => {
        const [term, count] = [terms.termOf(store.keyOf(place, id)), countOf(id)];
        const [all, removed] = changes?.get(id) ?? [0, 0];
        return changes
          ? { term, count, before: count - all + 2 * removed, added: all - removed, removed }
          : { term, count };
      })
        .filter((row) => changes || row.count > 0)
        .sort(
          (a, b) =>
            changeOf(b) - changeOf(a) ||
            b.count - a.count ||
            (a.term.value < b.term.value ? -1 : 1),
        );
    };
    return {
      classes: counted(
        tallyClasses,
        OBJECT,
        classCounts.keys(),
        (id) => classCounts.get(id)?.[0] ?? 0,
      ),
      predicates: counted(
        (test) => tally(queries, ALL_TRIPLES, test, PREDICATE),
        PREDICATE,
        Array(store.dictionary.predicates).keys(),
        (predicate) =>
          new Selection(
            store,
            { ...ALL_TRIPLES, predicate },
            store.ver.filter(atVersion(to)),
          ).count(block),
      ),
    };
  });
}

export interface Containment {
  readonly equal?: Selector | undefined;
  readonly contains?: Selector | undefined;
  readonly containedIn?: Selector | undefined;
}

/** The versions whose triples are those of a version, contain them, or are contained in them. All that are given must hold. */
export function findVersions(archive: Archive, conditions: Containment): VersionInfo[] {
  const { versions } = archive;
  return withQueries(archive, ({ store }) =>
    (['equal', 'contains', 'containedIn'] as const).reduce(
      (kept, relation) => {
        if (conditions[relation] === undefined) return kept;
        const other = rowAt(store.versions, archive.indexOf(conditions[relation]));
        const shared = new Int32Array(versions.length + 1);
        forEachStretch(
          store,
          new Selection(store, ALL_TRIPLES, store.ver.filter(atVersion(other.index))),
          (first, end) => {
            shared[first]++;
            shared[end]--;
          },
        );
        for (let version = 1; version < shared.length; version++) {
          shared[version] += shared[version - 1];
        }
        return kept.filter(
          ({ index, triples }) =>
            (relation === 'containedIn' || shared[index] === other.triples) &&
            (relation === 'contains' || shared[index] === triples),
        );
      },
      [...versions],
    ),
  );
}
