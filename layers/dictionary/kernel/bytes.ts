/** Copies and compares bytes, sixteen at a time. Both functions may run up to 32 bytes past the end. */

// inline
export function copy(to: u32, from: u32, length: u32): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  for (let done: u32 = 32; done < length; done += 16) v128.store(to + done, v128.load(from + done));
}

/** Returns the length of the common prefix of two texts, which is known to be at least `known`. */
// inline
export function commonStart(a: u32, b: u32, known: u32, limit: u32): u32 {
  for (let same = known; same < limit; same += 16) {
    const different = i8x16.bitmask(i8x16.ne(v128.load(a + same), v128.load(b + same)));
    if (different !== 0) return min(limit, same + ctz(different));
  }
  return limit;
}
