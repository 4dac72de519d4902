/** The prefixes that an archive's patterns and queries may use, and that its terms are shown with. */

import { bisect } from '../../succinct/integers/int-sequence.js';
import { WELL_KNOWN_PREFIXES } from '../terms/prefixes.js';
import type { Store } from './store.js';

const SECURE_SCHEMA = 'https://schema.org/';

function hasPredicateIn(store: Store, namespace: string): boolean {
  const { firstDictionary: dictionary } = store;
  const textOf = (id: number): string => store.textOf(dictionary.predicateKey(id));
  const start = `<${namespace}`;
  const id = bisect(
    { get: (other) => (textOf(other) < start ? -1 : 0) },
    0,
    dictionary.predicates,
    0,
  );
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
  for (const [name, iri] of Object.entries(store.readingRecord()?.prefixes ?? {})) {
    if ((prefixes.get(name) ?? iri) !== iri) continue;
    prefixes.delete(name);
    prefixes.set(name, iri);
  }
  return prefixes;
}
