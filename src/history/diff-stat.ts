/** Counts what a diff changes. It decodes only the triples that a rule might hide. */

import type * as RDF from '@rdfjs/types';
import { OBJECT, PREDICATE, SUBJECT } from '../../layers/dictionary/dictionary.js';
import type { Archive } from '../api/archive.js';
import { ALL_TRIPLES, type IdPattern } from '../query/id-pattern.js';
import { Selection } from '../query/selection.js';
import type { Selector } from '../query/selectors.js';
import { rangesStartingWith } from '../query/term-order.js';
import { compare } from './changes/compare.js';
import { Renames } from './changes/renames.js';
import { TermTable } from './changes/terms.js';
import { AFTER, BEFORE, type Triple, VersionPair } from './changes/version-pair.js';
import type { DiffOptions } from './diff.js';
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

/** Splits the rows into those that a rule might hide, and the keys of the subjects of the others. */
function splitRows(
  pair: VersionPair,
  pattern: IdPattern,
  renames: Renames,
): [Triple[], Set<number>] {
  const { store, terms } = pair;
  const { block } = terms.queries;
  const doubtful = new Uint8Array(store.dictionary.size);
  for (const [first, end] of rangesStartingWith(store, '_:')) doubtful.fill(1, first, end);
  for (const iri of [...RULES.symmetric, ...RULES.inverses.keys()]) {
    const predicate = terms.named(iri);
    if (predicate) doubtful[predicate.key] = 1;
  }
  for (const { from, to } of renames.all) doubtful[from.key] = doubtful[to.key] = 1;
  for (const namespace of renames.movedNamespaces) {
    for (const [first, end] of rangesStartingWith(store, `<${namespace}`))
      doubtful.fill(1, first, end);
  }

  const [rows, subjects] = [[] as Triple[], new Set<number>()];
  for (
    const selection = new Selection(store, pattern, pair.changeFilter);
    selection.next(block);
  ) {
    for (let row = 0; row < block.length; row++) {
      const subject = store.keyOf(SUBJECT, block.subjects[row]);
      const mayHide =
        doubtful[subject] |
        doubtful[store.identityOf(PREDICATE, block.predicates[row])] |
        doubtful[store.keyOf(OBJECT, block.objects[row])];
      if (!mayHide) subjects.add(subject);
      else
        rows.push(
          pair.tripleOf(
            block.ids[row],
            block.columns.map((column) => column[row]),
            0,
          ) as Triple,
        );
    }
  }
  return [rows, subjects];
}

function countSubjects(
  pair: VersionPair,
  pattern: IdPattern,
  exact: boolean | undefined,
): DiffStat['subjects'] {
  const renames = exact ? new Renames(pair, []) : Renames.between(pair);
  const [rows, keys] = splitRows(pair, pattern, renames);
  for (const { subject, via } of compare(pair, { rows, isPartial: true, exact, renames })
    .subjects) {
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
