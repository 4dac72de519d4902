/** The terms that someone may have meant by one that the archive does not have. */

import { distance } from 'fastest-levenshtein';
import { IRI, LITERAL } from '../../layers/dictionary/protocol.js';
import type { Store } from '../query/store.js';
import { firstNotBefore } from '../query/term-order.js';
import { toRdfjs } from '../terms/to-rdfjs.js';
import { localStartOf } from './reading.js';
import { forEachValue } from './search.js';

/** In a larger dictionary, only the neighbours in its order are looked at, so that a miss stays quick. */
const MAX_SCANNED = 1_000_000;
const NEIGHBOURS = 200;
const SUGGESTED = 3;
const LONGEST = 300;

export function nearTerms(store: Store, text: string): string[] {
  const term = toRdfjs(text);
  if (
    term.value.length > LONGEST ||
    (term.termType !== 'NamedNode' && term.termType !== 'Literal')
  ) {
    return [];
  }
  const isIri = term.termType === 'NamedNode';
  const nameOf = (value: string): string =>
    (isIri ? value.slice(localStartOf(value)).replace(/\/$/, '') : value).toLowerCase();
  const wanted = nameOf(term.value);
  const allowed = wanted.length < 4 ? 0 : wanted.length < 8 ? 1 : 2;
  const found: [score: number, key: number][] = [];
  const consider = (key: number, value: string, kind: number): void => {
    if ((isIri ? kind !== IRI : kind < LITERAL) || value.length > LONGEST) return;
    if (Math.abs(value.length - (isIri ? localStartOf(value) : 0) - wanted.length) > allowed + 1) {
      return;
    }
    const edits = distance(nameOf(value), wanted);
    // Two swapped letters count as two edits.
    const isSwap =
      edits === 2 &&
      allowed === 1 &&
      [...nameOf(value)].sort().join() === [...wanted].sort().join();
    if (edits <= allowed || isSwap) found.push([4 * edits + distance(value, term.value), key]);
  };
  const { size } = store.dictionary;
  if (size <= MAX_SCANNED) forEachValue(store, 0, size, consider);
  else {
    const { sectionKeys } = store.firstDictionary;
    for (const start of new Set([
      text,
      text.replace(/^<http(s?)/, (_, s) => (s ? '<http' : '<https')),
    ])) {
      sectionKeys.slice(1).forEach((end, section) => {
        const key = firstNotBefore(
          (other) => store.textOf(other),
          sectionKeys[section],
          end,
          start,
        );
        forEachValue(
          store,
          Math.max(sectionKeys[section], key - NEIGHBOURS),
          Math.min(end, key + NEIGHBOURS),
          consider,
        );
      });
    }
  }
  const best = found.sort((a, b) => a[0] - b[0]).slice(0, 2 * SUGGESTED);
  return [...new Set(best.map(([, key]) => store.textOf(key)))].slice(0, SUGGESTED);
}
