// Sorts the canonical spellings by their bytes: multikey quicksort (Bentley and Sedgewick, 1997) on
// eight bytes at a time, which are kept beside each item. Canonical terms hold no zero byte, so
// padding with zeros sorts a prefix first.
import { mix } from './bytes';
import { canonicalOf, lengthOf, spellingCount, textOf } from './spellings';

/** A key, then a spelling's number. */
const ITEM_BYTES: u32 = 16;

function loadKeys(start: u32, end: u32, depth: u32): void {
  for (let item = start; item < end; item += ITEM_BYTES) {
    const spelling = load<u32>(item, 8);
    const left = lengthOf(spelling) - depth;
    const key = bswap(load<u64>(textOf(spelling) + depth));
    store<u64>(item, left >= 8 ? key : key & ~((-1 as u64) >> ((8 * left) as u64)));
  }
}

function swap(a: u32, b: u32): void {
  const item = v128.load(a);
  v128.store(a, v128.load(b));
  v128.store(b, item);
}

function pivotOf(start: u32, end: u32): u64 {
  const count = (end - start) / ITEM_BYTES;
  // Pseudo-random positions keep regular input from making the sort quadratic.
  const random = mix(start, count);
  const a = load<u64>(start + ((random as u32) % count) * ITEM_BYTES);
  const b = load<u64>(start + (count / 2) * ITEM_BYTES);
  const c = load<u64>(start + (((random >> 32) as u32) % count) * ITEM_BYTES);
  return max(min(a, b), min(max(a, b), c));
}

/** The items share their first `depth` bytes, and hold the next eight as keys. */
function sortRange(rangeStart: u32, rangeEnd: u32, firstDepth: u32): void {
  let start = rangeStart;
  let end = rangeEnd;
  let depth = firstDepth;
  while (end - start > ITEM_BYTES) {
    const pivot = pivotOf(start, end);
    let less = start;
    let greater = end;
    for (let item = start; item < greater; ) {
      const key = load<u64>(item);
      if (key > pivot) {
        greater -= ITEM_BYTES;
        swap(item, greater);
        continue;
      }
      if (key < pivot) {
        swap(item, less);
        less += ITEM_BYTES;
      }
      item += ITEM_BYTES;
    }
    sortRange(start, less, depth);
    sortRange(greater, end, depth);
    start = less;
    end = greater;
    depth += 8;
    if (end - start > ITEM_BYTES) loadKeys(start, end, depth);
  }
}

/** Leaves the numbers of the canonical spellings in order at `scratch`, and returns their count. */
export function sortSpellings(scratch: u32): u32 {
  let count: u32 = 0;
  for (let spelling: u32 = 1; spelling <= spellingCount; spelling++) {
    if (canonicalOf(spelling) === spelling) store<u32>(scratch + count++ * ITEM_BYTES, spelling, 8);
  }
  const end = scratch + count * ITEM_BYTES;
  loadKeys(scratch, end, 0);
  sortRange(scratch, end, 0);
  for (let i: u32 = 0; i < count; i++) {
    store<u32>(scratch + i * 4, load<u32>(scratch + i * ITEM_BYTES, 8));
  }
  return count;
}
