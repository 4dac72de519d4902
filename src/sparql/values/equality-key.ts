/** Hashes for a join by `=`: values that are equal have the same key. */

import { durationOf, momentOf } from './temporal.js';
import { BOOLEAN, FLOAT, isNumeric, partsOf, TRIPLE_TERM, type Value } from './value.js';

/** From here on, a float equals several whole numbers. */
const COARSE_FLOAT = 2 ** 24;

function textOf(value: Value): string | undefined {
  if (value.kind === BOOLEAN) return String(value.number);
  if (isNumeric(value)) {
    // A number is compared with a float as a float.
    if (Math.abs(value.number) < COARSE_FLOAT) return String(Math.fround(value.number));
    return value.kind === FLOAT ? undefined : String(value.number);
  }
  if (value.kind === TRIPLE_TERM) {
    const parts = partsOf(value).map(textOf);
    return parts.includes(undefined) ? undefined : parts.join(' ');
  }
  const duration = durationOf(value);
  return duration
    ? `${duration.months} ${duration.seconds}`
    : String(momentOf(value)?.instant ?? value.text);
}

/** A number from 0 up; undefined for a value that must be compared with every other. */
export function equalityKeyOf(value: Value): number | undefined {
  const text = textOf(value);
  if (text === undefined) return undefined;
  // FNV-1a
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 1;
}
