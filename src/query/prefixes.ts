/** The prefixes that an archive's patterns and queries may use, and that its terms are shown with. */

import { readingRecordOf } from '../format/reading-record.js';
import { namespaceOfIdSpace } from '../terms/obo.js';
import { WELL_KNOWN_PREFIXES } from '../terms/prefixes.js';
import type { Store } from './store.js';
import { firstNotBefore, hasTermStartingWith } from './term-order.js';

const SECURE_SCHEMA = 'https://schema.org/';

function hasPredicateIn(store: Store, namespace: string): boolean {
  const { firstDictionary: dictionary } = store;
  const textOf = (id: number): string => store.textOf(dictionary.predicateKey(id));
  const start = `<${namespace}`;
  const id = firstNotBefore(textOf, 0, dictionary.predicates, start);
  return id < dictionary.predicates && textOf(id).startsWith(start);
}

/**
 * The well-known prefixes, followed by those that the inputs declared. Of two names for one namespace, the
 * last is shown. The inputs never change what a well-known name means. One exception: schema.org has two
 * namespaces, and `schema` is the one with https if the predicates use only that.
 */
export function prefixesOf(store: Store): Map<string, string> {
  const prefixes = new Map(WELL_KNOWN_PREFIXES);
  if (
    hasPredicateIn(store, SECURE_SCHEMA) &&
    !hasPredicateIn(store, prefixes.get('schema') as string)
  ) {
    prefixes.set('schema', SECURE_SCHEMA);
  }
  for (const [name, iri] of Object.entries(readingRecordOf(store.container)?.prefixes ?? {})) {
    if ((prefixes.get(name) ?? iri) !== iri) continue;
    prefixes.delete(name);
    prefixes.set(name, iri);
  }
  return prefixes;
}

/** A prefix before what could be the number of an OBO term. */
const ID_SPACE = /(?<![\w./#:-])[A-Za-z]\w{0,40}(?=:(?:[A-Za-z]{0,3}\d|$))/g;

/**
 * Adds the OBO ID spaces that `text` names, such as `RO`. Only those that the archive has terms of are
 * added, so that a misspelt prefix stays an error.
 */
export function withIdSpaces(
  store: Store,
  text: string,
  prefixes: ReadonlyMap<string, string>,
): ReadonlyMap<string, string> {
  const more = [...new Set(text.match(ID_SPACE))]
    .map((name) => [name, namespaceOfIdSpace(name)] as const)
    .filter(([name, iri]) => !prefixes.has(name) && hasTermStartingWith(store, `<${iri}`));
  return more.length > 0 ? new Map([...prefixes, ...more]) : prefixes;
}

/** The prefixes with which `text` is read. */
export function prefixesFor(
  store: Store,
  text: string,
  given: Iterable<readonly [name: string, iri: string]> = [],
): ReadonlyMap<string, string> {
  return withIdSpaces(store, text, new Map([...prefixesOf(store), ...given]));
}
