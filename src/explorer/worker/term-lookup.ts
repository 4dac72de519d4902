/** Finds IRIs and their labels, for the SPARQL view's completions and results. */

import { labelOf } from '../../history/reading.js';
import type { Queries } from '../../query/queries.js';
import { firstNotBefore, rangesStartingWith } from '../../query/term-order.js';
import { factory } from '../../terms/to-rdfjs.js';

export interface LabelledIri {
  readonly iri: string;
  readonly label: string | undefined;
}

/** An IRI that has no label at version `at` gets the last one that it had. */
export function labelsOf(queries: Queries, iris: readonly string[], at?: number): LabelledIri[] {
  const labelled = (iri: string): LabelledIri => {
    const term = factory.namedNode(iri);
    const current = at === undefined ? undefined : labelOf(queries, term, at);
    return { iri, label: current ?? labelOf(queries, term) };
  };
  queries.store.rehearse?.(iris, labelled);
  return iris.map(labelled);
}

/** The first `limit` in sorted order, from all versions. */
export function irisStartingWith(queries: Queries, start: string, limit: number): LabelledIri[] {
  const { store } = queries;
  const sought = `<${start}`;
  const textOf = (key: number): string => store.textOf(key);
  const { sectionKeys } = store.firstDictionary;
  store.rehearse?.([...sectionKeys.slice(1).entries()], ([section, end]) =>
    firstNotBefore(textOf, sectionKeys[section], end, sought),
  );
  const keys = [...rangesStartingWith(store, sought)].flatMap(([first, end]) =>
    Array.from({ length: Math.min(limit, end - first) }, (_, i) => first + i),
  );
  store.rehearse?.(keys, textOf);
  const iris = keys
    .map(textOf)
    .filter((text) => !text.startsWith('<<'))
    .map((text) => text.slice(1, -1));
  return labelsOf(queries, [...new Set(iris)].sort().slice(0, limit));
}
