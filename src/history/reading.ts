/** What the views of a history share: an archive's queries, a term's label, and the versions at which it is used. */
import type * as RDF from '@rdfjs/types';
import { Block } from '../../layers/block.js';
import { PLACES } from '../../layers/dictionary/dictionary.js';
import { NONE } from '../../layers/dictionary/layout.js';
import { EVERY_TRIPLE, TurnLists } from '../../layers/ver/ver-layer.js';
import { type Archive, QUERIES } from '../api/archive.js';
import { ALL_TRIPLES, type IdPattern, PLACE_NAMES } from '../query/id-pattern.js';
import type { Queries } from '../query/queries.js';
import type { VersionRange } from '../query/ranges.js';
import { Selection } from '../query/selection.js';
import type { Store } from '../query/store.js';
import { spell } from '../terms/from-rdfjs.js';
import { MAX_LABELS, rankOfLanguage } from './changes/labels.js';
import { RULES } from './vocabularies/rules.js';

/** Where the last part of an IRI starts. */
export function localStartOf(iri: string): number {
  return (
    Math.max(iri.lastIndexOf('/', iri.length - 2), iri.lastIndexOf('#'), iri.lastIndexOf(':')) + 1
  );
}

/** Runs `read`, and explains any damage that it meets. */
export function withQueries<Result>(archive: Archive, read: (queries: Queries) => Result): Result {
  const queries = archive[QUERIES];
  return queries.store.guard(() => read(queries));
}

/** In English, or else without a language, or else in any. Without a version, the one that held last. */
export function labelOf(queries: Queries, subject: RDF.Term, version?: number): string | undefined {
  if (subject.termType !== 'NamedNode' && subject.termType !== 'BlankNode') return undefined;
  for (const predicate of RULES.labels) {
    let best: { score: number; text: string } | undefined;
    for (const { quad, versions } of queries.ver(
      { subject, predicate: `<${predicate}>` },
      version === undefined ? undefined : [version, version],
      { limit: MAX_LABELS },
    )) {
      if (quad.object.termType !== 'Literal') continue;
      const { language, value } = quad.object;
      const score = rankOfLanguage(language) + 3 * versions[versions.length - 1][1];
      if (!best || score > best.score) best = { score, text: value };
    }
    if (best) return best.text;
  }
  return undefined;
}

/** Visits the stretches of versions, from `first` to before `end`, in which the matches of a selection hold. */
export function forEachStretch(
  store: Store,
  selection: Selection,
  visit: (first: number, end: number) => void,
): void {
  const [block, lists] = [new Block(), new TurnLists()];
  while (selection.nextIds(block)) {
    store.ver.readTurns(block, lists);
    const [turns, starts] = [lists.turns.items, lists.starts.items];
    for (let row = 0; row < block.length; row++) {
      for (let i = starts[row]; i < starts[row + 1]; i += 2) {
        visit(turns[i], i + 1 < starts[row + 1] ? turns[i + 1] : store.versions.count);
      }
    }
  }
}

/** A pattern for each place in which a term is used. */
export function usesOf({ store }: Queries, term: string): IdPattern[] {
  return PLACES.flatMap((place) => {
    const id = store.idOf(place, term);
    return id === NONE ? [] : [{ ...ALL_TRIPLES, [PLACE_NAMES[place]]: id }];
  });
}

/** The versions at which any of the patterns has a match. */
export function lifeOf({ store }: Queries, patterns: readonly IdPattern[]): VersionRange[] {
  const ends = new Map<number, number>();
  for (const pattern of patterns) {
    forEachStretch(store, new Selection(store, pattern, EVERY_TRIPLE), (first, end) =>
      ends.set(first, Math.max(end, ends.get(first) ?? 0)),
    );
  }
  const ranges: VersionRange[] = [];
  for (const [first, end] of [...ends].sort(([a], [b]) => a - b)) {
    const last = ranges.at(-1);
    if (last && first <= last[1] + 1) last[1] = Math.max(last[1], end - 1);
    else ranges.push([first, end - 1]);
  }
  return ranges;
}

/** For `JSON.stringify`: terms become their N-Triples, and a quad's graph is left out unless it is named. */
export function termsAsText(_: string, value: unknown): unknown {
  const term = value as RDF.Term | null | undefined;
  if (typeof term?.termType !== 'string') return value;
  return term.termType === 'DefaultGraph' ? undefined : spell(term);
}
