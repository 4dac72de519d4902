/** Finds terms by the start of their N-Triples. Each section of the dictionary is sorted by that text. */

import { bisect } from '../../succinct/integers/int-sequence.js';
import type { Store } from './store.js';

/** The first place from `first` to `end` whose text is not before `text`. */
export function firstNotBefore(
  textAt: (place: number) => string,
  first: number,
  end: number,
  text: string,
): number {
  return bisect({ get: (place) => (textAt(place) < text ? -1 : 0) }, first, end, 0);
}

type TierTerm = readonly [text: string, key: number];
const sortedTiers = new WeakMap<Store, TierTerm[]>();

/** The second tier has its terms in the order of their arrival, so they are sorted once. */
function sortedTierOf(store: Store): TierTerm[] {
  let terms = sortedTiers.get(store);
  if (!terms) {
    const { size } = store.firstDictionary;
    terms = Array.from(
      { length: store.dictionary.size - size },
      (_, i): TierTerm => [store.textOf(size + i), size + i],
    ).sort(([a], [b]) => (a < b ? -1 : 1));
    sortedTiers.set(store, terms);
  }
  return terms;
}

/** The keys as ranges, from a first to before an end. A term that is both a predicate and a node has two keys. */
export function* rangesStartingWith(
  store: Store,
  start: string,
): Generator<[first: number, end: number]> {
  const { sectionKeys } = store.firstDictionary;
  const rangeIn = (
    textAt: (place: number) => string,
    first: number,
    end: number,
  ): [number, number] => {
    const from = firstNotBefore(textAt, first, end, start);
    if (from === end || !textAt(from).startsWith(start)) return [from, from];
    return [
      from,
      bisect({ get: (place) => (textAt(place).startsWith(start) ? -1 : 0) }, from, end, 0),
    ];
  };
  for (const [section, end] of sectionKeys.slice(1).entries()) {
    const range = rangeIn((key) => store.textOf(key), sectionKeys[section], end);
    if (range[0] < range[1]) yield range;
  }
  const tier = sortedTierOf(store);
  for (const [, key] of tier.slice(...rangeIn((place) => tier[place][0], 0, tier.length))) {
    yield [key, key + 1];
  }
}

export function* keysStartingWith(store: Store, start: string): Generator<number> {
  for (const [first, end] of rangesStartingWith(store, start)) {
    for (let key = first; key < end; key++) yield key;
  }
}

export function hasTermStartingWith(store: Store, start: string): boolean {
  return !rangesStartingWith(store, start).next().done;
}
