/**
 * Finds the terms that live on under another IRI. A candidate is a term that only the earlier version
 * describes, with one that only the later version describes. They are paired by their local names if a
 * whole namespace has moved, and otherwise by their labels. Either way, what is said of them must be alike.
 */

import { SUBJECT } from '../../../layers/dictionary/dictionary.js';
import { REMOVED } from '../../../layers/ver/ver-layer.js';
import { groupBy } from '../../common/group-by.js';
import { ALL_TRIPLES } from '../../query/id-pattern.js';
import { Selection } from '../../query/selection.js';
import { type Candidate, Kinship, localNameOf, namespaceOf } from './kinship.js';
import { isNamed, type KeyedTerm } from './terms.js';
import type { Move } from './types.js';
import { AFTER, BEFORE, type Side, type VersionPair } from './version-pair.js';

export interface Rename {
  readonly from: KeyedTerm;
  readonly to: KeyedTerm;
  readonly move: Move;
}

/** A local name that this many namespaces have says nothing about which became which. */
const MAX_NAMESAKES = 8;
/** How many of a namespace's terms are compared, to tell whether it has moved. */
const SAMPLE = 32;
const SEGMENT = /[^/#:_]*[/#:_]/g;

/** Each start of an IRI that could be a namespace. */
export function startsOf(iri: string): string[] {
  return Array.from(iri.matchAll(SEGMENT), ({ 0: segment, index }) =>
    iri.slice(0, index + segment.length),
  );
}

/** Two namespaces without the segments in which they end alike, as `a/1/x#` and `a/2/x#` give `a/1/` and `a/2/`. */
function rewriteOf(candidate: Candidate): [from: string, to: string] {
  const namespaces = candidate.map(namespaceOf);
  const [from, to] = namespaces.map((own): string[] => own.match(SEGMENT) ?? []);
  while (Math.min(from.length, to.length) > 1 && from.at(-1) === to.at(-1)) {
    [from, to].forEach((own) => own.pop());
  }
  return [from.join(''), to.join('')];
}

/** The longest namespaces that all the candidates are in. They follow one rewrite. */
function namespacesOf(group: readonly Candidate[]): string[] {
  const [from, to] = rewriteOf(group[0]);
  const namespaces = [...new Set(group.map(([own]) => namespaceOf(own)))];
  const common =
    startsOf(namespaces[0]).findLast((start) => namespaces.every((own) => own.startsWith(start))) ??
    from;
  return [common, to + common.slice(from.length)];
}

/** The IDs of the subjects that have lost triples, and of those that have gained some. */
function changedSubjects(pair: VersionPair): [Set<number>, Set<number>] {
  const subjects: [Set<number>, Set<number>] = [new Set(), new Set()];
  const { block } = pair.terms.queries;
  const selection = new Selection(pair.store, ALL_TRIPLES, pair.changeFilter);
  while (selection.next(block)) {
    for (let row = 0; row < block.length; row++) {
      subjects[block.verdicts[row] === REMOVED ? BEFORE : AFTER].add(block.subjects[row]);
    }
  }
  return subjects;
}

function byNamespaces(candidates: readonly Candidate[]): Candidate[][] {
  return [...groupBy(candidates, (own) => own.map(namespaceOf).join(' ')).values()];
}

/** A term that is in two candidates is doubtful. It stays unpaired, unless the group of one is far the larger. */
function withoutRivals(groups: readonly Candidate[][]): Candidate[][] {
  const claims = groupBy(
    groups.flatMap((group) =>
      group.flatMap((own) => own.map((term) => ({ term, own, size: group.length }))),
    ),
    ({ term }) => term,
  );
  const prevails = (own: Candidate, size: number): boolean =>
    own.every((term) =>
      claims.get(term)?.every((rival) => rival.own === own || 2 * rival.size < size),
    );
  return groups
    .map((group) => group.filter((own) => prevails(own, group.length)))
    .filter(({ length }) => length > 0);
}

/** A group for each way in which the starts of IRIs were rewritten. */
function pairedByName(
  gone: readonly KeyedTerm[],
  fresh: readonly KeyedTerm[],
  kinship: Kinship,
): Candidate[][] {
  const namesakes = groupBy(fresh, localNameOf);
  const candidates = gone.flatMap((from) => {
    const others = namesakes.get(localNameOf(from)) ?? [];
    return others.length > MAX_NAMESAKES ? [] : others.map((to): Candidate => [from, to]);
  });
  const rewrites = [
    ...groupBy(byNamespaces(candidates), ([first]) => rewriteOf(first).join(' ')).values(),
  ]
    .map((groups) => groups.flat())
    .filter((group) => {
      if (group.length < 2) return false;
      const sample = group.filter((_, i) => i % Math.ceil(group.length / SAMPLE) === 0);
      const alike = sample.filter((own) => kinship.haveSameLabel(own) || kinship.areAlike(own));
      return alike.length >= 2 && 2 * alike.length >= sample.length;
    })
    .map(([first]) => rewriteOf(first));
  if (rewrites.length === 0) return [];

  // A rewrite holds for the terms with too many namesakes too.
  const bySource = groupBy(rewrites, ([from]) => from);
  const byIri = new Map(fresh.map((own) => [own.term.value, own]));
  const groups = new Map(rewrites.map((rewrite): [unknown, Candidate[]] => [rewrite, []]));
  for (const [namespace, terms] of groupBy(gone, namespaceOf)) {
    for (const rewrite of startsOf(namespace).flatMap((start) => bySource.get(start) ?? [])) {
      for (const from of terms) {
        const to = byIri.get(rewrite[AFTER] + from.term.value.slice(rewrite[BEFORE].length));
        if (to && !kinship.isContradicted([from, to])) groups.get(rewrite)?.push([from, to]);
      }
    }
  }
  return withoutRivals([...groups.values()]);
}

function pairedByLabel(
  gone: readonly KeyedTerm[],
  paired: ReadonlySet<KeyedTerm>,
  kinship: Kinship,
): Candidate[][] {
  const candidates = gone.flatMap((from): Candidate[] => {
    const to = paired.has(from) ? undefined : kinship.heirOfLabel(from);
    return to && !paired.has(to) && kinship.shareType([from, to]) ? [[from, to]] : [];
  });
  return withoutRivals(
    byNamespaces(candidates).map((group) => {
      const alike = group.filter((own) => kinship.areAlike(own));
      // Where a whole ontology gets new IDs, a term that is also edited is no less sure.
      return alike.length >= 3 && 3 * alike.length >= 2 * group.length ? group : alike;
    }),
  );
}

export function findRenames(pair: VersionPair): Rename[] {
  const subjects = changedSubjects(pair);
  const describedOnlyOn = (side: Side, other: Side): KeyedTerm[] =>
    [...subjects[side]]
      .filter((id) => !subjects[other].has(id) && !pair.has(other, { ...ALL_TRIPLES, subject: id }))
      .map((id) => pair.terms.of(pair.store.identityOf(SUBJECT, id)))
      .filter(isNamed);
  const kinship = new Kinship(pair);
  const gone = describedOnlyOn(BEFORE, AFTER);
  const byName = gone.length > 1 ? pairedByName(gone, describedOnlyOn(AFTER, BEFORE), kinship) : [];
  const byLabel = pairedByLabel(gone, new Set(byName.flat(2)), kinship);
  const renamesOf = (group: Candidate[], by: Move['by']): Rename[] => {
    const [from, to] = by === 'name' ? namespacesOf(group) : group[0].map(namespaceOf);
    const move = { from, to, by, terms: group.length };
    return group.map((own) => ({ from: own[BEFORE], to: own[AFTER], move }));
  };
  return [
    ...byName.flatMap((own) => renamesOf(own, 'name')),
    ...byLabel.flatMap((own) => renamesOf(own, 'label')),
  ];
}
