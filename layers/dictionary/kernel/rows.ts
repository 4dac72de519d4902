/** Writes rows as N-Triples, N-Quads or RDF Patch. */
import { KEYS, LENGTH, RECENT, RECENT_TERMS, ROW_BYTES, ROW_KEYS } from '../protocol';
import { prefetchBuckets, termAt } from './buckets';
import { copy } from './bytes';

const SPACE = 0x20;
const DOT_AND_LINE_END = 0x0a2e;
const TOUCHED_ROWS: u32 = 32;

/** Counts the calls, so that entries of RECENT from an earlier call can be ignored. */
let call: u32 = 0;

/** Writes a term and returns its end. Most terms were written a moment ago, and are copied from the output. */
// inline
function writeTerm(key: u32, to: u32): u32 {
  const recent = RECENT + 16 * (key & (RECENT_TERMS - 1));
  let text = load<u32>(recent, 4);
  if (load<u32>(recent) !== key || load<u32>(recent, 12) !== call) {
    text = termAt(key, 0);
    store<u32>(recent, key);
    store<u32>(recent, call, 12);
    store<u32>(recent, to, 4);
    store<u32>(recent, load<u32>(LENGTH), 8);
  }
  const length = load<u32>(recent, 8);
  copy(to, text, length);
  store<u8>(to + length, SPACE);
  return to + length + 1;
}

/**
 * Writes the rows of KEYS until `count` is reached or the output is full, and returns the number written.
 * With `open`, a row ends after the space that follows its last term.
 */
export function writeRows(count: u32, open: bool, out: u32): u32 {
  let to = out;
  let row: u32 = 0;
  if (++call === 0) {
    memory.fill(RECENT, 0, 16 * RECENT_TERMS);
    call = 1;
  }
  for (; row < count && to - out < u32(ROW_BYTES); row++) {
    const keys = KEYS + 4 * ROW_KEYS * row;
    if (row % TOUCHED_ROWS === 0 && count > 1) {
      prefetchBuckets(keys + 8, 4 * ROW_KEYS, min(TOUCHED_ROWS, count - row));
    }
    const mark = load<u32>(keys, 16);
    store<u16>(to, mark | (SPACE << 8));
    to += mark === 0 ? 0 : 2;
    const terms: u32 = load<i32>(keys, 12) < 0 ? 3 : 4;
    for (let place: u32 = 0; place < terms; place++) {
      to = writeTerm(load<u32>(keys + 4 * place), to);
    }
    store<u16>(to, DOT_AND_LINE_END);
    to += open ? 0 : 2;
  }
  store<u32>(LENGTH, to - out);
  return row;
}
