/** Writes rows as N-Triples or RDF Patch. */

import { KEYS, LENGTH, ROW_BYTES } from '../protocol';
import { termAt } from './buckets';
import { copy } from './bytes';

const SPACE = 0x20;
const DOT_AND_LINE_END = 0x0a2e;

/**
 * Works on the rows of KEYS until `count` or until it has written enough, and returns where it stopped.
 * An `open` row ends after the space that follows its object.
 */
export function writeRows(count: u32, open: bool, out: u32): u32 {
  let to = out;
  let row: u32 = 0;
  for (; row < count && to - out < u32(ROW_BYTES); row++) {
    const keys = KEYS + 16 * row;
    const mark = load<u32>(keys, 12);
    store<u16>(to, mark | (SPACE << 8));
    to += mark === 0 ? 0 : 2;
    for (let role: u32 = 0; role < 3; role++) {
      const text = termAt(load<u32>(keys + 4 * role), 0);
      const length = load<u32>(LENGTH);
      copy(to, text, length);
      to += length;
      store<u8>(to++, SPACE);
    }
    store<u16>(to, DOT_AND_LINE_END);
    to += open ? 0 : 2;
  }
  store<u32>(LENGTH, to - out);
  return row;
}
