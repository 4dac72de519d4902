/** Counts what a diff changes. It decodes only the triples that a rule might hide. */

import type * as RDF from '@rdfjs/types';
import { GRAPH, OBJECT, PREDICATE, SUBJECT } from '../../layers/dictionary/dictionary.js';
import { REMOVED } from '../../layers/ver/ver-layer.js';
import { IntList } from '../../succinct/buffers/int-list.js';
import type { Archive } from '../api/archive.js';
import { ALL_TRIPLES, type IdPattern } from '../query/id-pattern.js';
import { Selection } from '../query/selection.js';
import type { Selector } from '../query/selectors.js';
import { rangesStartingWith } from '../query/term-order.js';
import { compare } from './changes/compare.js';
import { Renames } from './changes/renames.js';
import { TermTable } from './changes/terms.js';
import {
  AFTER,
  BEFORE,
  ROW_INTS,
  SIDES,
  type Side,
  type Triple,
  VersionPair,
} from './changes/version-pair.js';
import { type DiffOptions, matchesAll } from './diff.js';
import { withQueries } from './reading.js';
import { changeOf, tally } from './summary.js';
import { RULES } from './vocabularies/rules.js';

export interface DiffStat {
  /** Triples. */
  readonly added: number;
  readonly removed: number;
  /** By their status in `describeDiff`. A change to a blank node counts for the term that it is under. */
  readonly subjects: { readonly added: number; readonly removed: number; readonly changed: number };
  readonly predicates: readonly {
    readonly term: RDF.Term;
    readonly added: number;
    readonly removed: number;
  }[];
}

const MAX_CLIMB = 32;

/** For each key, 1 if a rule might hide a triple that has it. Blank nodes are left to the caller. */
function doubtfulKeys({ store, terms }: VersionPair, renames: Renames): Uint8Array {
  const doubtful = new Uint8Array(store.dictionary.size);
  for (const iri of [...RULES.symmetric, ...RULES.inverses.keys()]) {
    const predicate = terms.named(iri);
    if (predicate) doubtful[predicate.key] = 1;
  }
  for (const { from, to } of renames.all) doubtful[from.key] = doubtful[to.key] = 1;
  for (const namespace of renames.movedNamespaces) {
    for (const [first, end] of rangesStartingWith(store, `<${namespace}`)) {
      doubtful.fill(1, first, end);
    }
  }
  return doubtful;
}

/** The keys of the subjects that have surely changed, and the rows that may show that another has. */
function splitRows(
  pair: VersionPair,
  pattern: IdPattern,
  renames: Renames,
): [Set<number>, Triple[]] {
  const { store, terms } = pair;
  const { block } = terms.queries;
  const doubtful = doubtfulKeys(pair, renames);
  const isDoubtful = (key: number): boolean => doubtful[key] === 1 || terms.isBlankKey(key);
  const [sure, doubtfulRows] = [new Set<number>(), SIDES.map(() => new IntList())];
  for (
    const selection = new Selection(store, pattern, pair.changeFilter);
    selection.next(block);
  ) {
    for (let row = 0; row < block.length; row++) {
      const subject = store.keyOf(SUBJECT, block.subjects[row]);
      const mayHide =
        isDoubtful(subject) ||
        isDoubtful(store.identityOf(PREDICATE, block.predicates[row])) ||
        isDoubtful(store.keyOf(OBJECT, block.objects[row])) ||
        isDoubtful(store.keyOf(GRAPH, block.graphs[row]));
      if (!mayHide) sure.add(subject);
      else {
        const ints = doubtfulRows[block.verdicts[row] === REMOVED ? BEFORE : AFTER];
        ints.push(block.ids[row]);
        for (const column of block.columns) ints.push(column[row]);
      }
    }
  }
  return [sure, SIDES.flatMap((side) => unsettledRows(pair, side, doubtfulRows[side], sure))];
}

/** Leaves out the rows about a sure subject, and those about a blank node that only such subjects lead to. */
function unsettledRows(
  pair: VersionPair,
  side: Side,
  ints: IntList,
  sure: ReadonlySet<number>,
): Triple[] {
  const settled = new Map<number, boolean>();
  const isSettled = (key: number, depth: number): boolean => {
    if (!pair.terms.isBlankKey(key)) return sure.has(key);
    if (!settled.has(key) && depth < MAX_CLIMB) {
      settled.set(key, false);
      const referrers = pair.referrersOf(key, side);
      settled.set(key, referrers.length > 0 && referrers.every((own) => isSettled(own, depth + 1)));
    }
    return settled.get(key) === true;
  };
  const rows: Triple[] = [];
  for (let at = 0; at < ints.length; at += ROW_INTS) {
    if (!isSettled(pair.store.keyOf(SUBJECT, ints.items[at + 1]), 0)) {
      rows.push(pair.tripleAt(ints.items, at) as Triple);
    }
  }
  return rows;
}

function countSubjects(
  pair: VersionPair,
  pattern: IdPattern,
  exact: boolean | undefined,
): DiffStat['subjects'] {
  const renames = exact ? new Renames(pair, []) : Renames.between(pair);
  const [keys, rows] = splitRows(pair, pattern, renames);
  for (const { subject, via } of compare(pair, {
    rows,
    isPartial: !matchesAll(pattern),
    exact,
    renames,
  }).subjects) {
    const term = via?.[0] ?? subject;
    if (!term.isBlank) keys.add(renames.newNameOf(term).key);
  }
  const renamed = new Set(renames.all.map(({ to }) => to.key));
  const counts = { added: 0, removed: 0, changed: 0 };
  for (const key of keys) {
    const about = { ...ALL_TRIPLES, subject: pair.store.idOfIdentity(SUBJECT, key) };
    if (!renamed.has(key) && !pair.has(BEFORE, about)) counts.added++;
    else counts[pair.has(AFTER, about) ? 'changed' : 'removed']++;
  }
  return counts;
}

/** The counts of `diffStat` that are about triples. */
export function countTriples(
  archive: Archive,
  from: number,
  to: number,
  pattern: DiffOptions['pattern'],
): Omit<DiffStat, 'subjects'> {
  return withQueries(archive, (queries) => {
    const { store, terms, patterns } = queries;
    const predicates = Array.from(
      tally(queries, patterns.resolve(pattern), { kind: 'diff', from, to }, PREDICATE),
      ([id, [all, removed]]) => ({
        term: terms.termOf(store.keyOf(PREDICATE, id)),
        added: all - removed,
        removed,
      }),
    );
    const total = (name: 'added' | 'removed'): number =>
      predicates.reduce((sum, row) => sum + row[name], 0);
    return {
      added: total('added'),
      removed: total('removed'),
      predicates: predicates.sort((a, b) => changeOf(b) - changeOf(a)),
    };
  });
}

export function diffStat(
  archive: Archive,
  first: Selector,
  last?: Selector,
  { pattern, exact }: Pick<DiffOptions, 'pattern' | 'exact'> = {},
): DiffStat {
  const [from, to] = [archive.indexOf(first), archive.indexOf(last)];
  const { added, removed, predicates } = countTriples(archive, from, to, pattern);
  const subjects = withQueries(archive, (queries) =>
    countSubjects(
      new VersionPair(new TermTable(queries), from, to),
      queries.patterns.resolve(pattern),
      exact,
    ),
  );
  return { added, removed, subjects, predicates };
}
