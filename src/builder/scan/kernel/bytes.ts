// Byte routines. Each may read 16 bytes past its range; the host leaves that much spare.
// Addresses are u32; the host keeps the memory below 2 GiB.

export const TAB: u32 = 0x09;
export const LF: u32 = 0x0a;
export const CR: u32 = 0x0d;
export const SPACE: u32 = 0x20;
export const QUOTE: u32 = 0x22;
export const HASH: u32 = 0x23;
export const CLOSE_PAREN: u32 = 0x29;
export const COMMA: u32 = 0x2c;
export const HYPHEN: u32 = 0x2d;
export const DOT: u32 = 0x2e;
export const COLON: u32 = 0x3a;
export const SEMICOLON: u32 = 0x3b;
export const LESS: u32 = 0x3c;
export const GREATER: u32 = 0x3e;
export const AT: u32 = 0x40;
export const BACKSLASH: u32 = 0x5c;
export const CLOSE_BRACKET: u32 = 0x5d;
export const CARET: u32 = 0x5e;
export const UNDERSCORE: u32 = 0x5f;

export function byteAt(at: u32): u32 {
  return load<u8>(at);
}

export function isLetter(byte: u32): bool {
  return (byte | 0x20) - 0x61 < 26;
}

export function isDigit(byte: u32): bool {
  return byte - 0x30 < 10;
}

export function isSpace(byte: u32): bool {
  return byte === SPACE || byte === LF || byte === TAB || byte === CR;
}

/** Counts line ends: LF, CRLF, or a lone CR. */
export function countLines(start: u32, end: u32): u32 {
  let count: u32 = 0;
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const alone = v128.andnot(
      i8x16.eq(bytes, i8x16.splat(0x0d)),
      i8x16.eq(v128.load(at + 1), i8x16.splat(0x0a)),
    );
    const ends = i8x16.bitmask(v128.or(alone, i8x16.eq(bytes, i8x16.splat(0x0a))));
    count += popcnt(end - at < 16 ? ends & ((1 << ((end - at) as i32)) - 1) : ends);
  }
  return count;
}

/** The first `a`, `b` or line end from `start` on. The input always ends with a line end. */
export function findStop(start: u32, a: u32, b: u32): u32 {
  const first = i8x16.splat(a as i8);
  const second = i8x16.splat(b as i8);
  let at = start;
  let found: i32;
  do {
    const bytes = v128.load(at);
    const wanted = v128.or(i8x16.eq(bytes, first), i8x16.eq(bytes, second));
    const ends = v128.or(i8x16.eq(bytes, i8x16.splat(0x0a)), i8x16.eq(bytes, i8x16.splat(0x0d)));
    found = i8x16.bitmask(v128.or(wanted, ends));
    at += 16;
  } while (found === 0);
  return at - 16 + ctz(found);
}

export function sameBytes(a: u32, b: u32, length: u32): bool {
  let done: u32 = 0;
  for (; done + 16 < length; done += 16) {
    if (v128.any_true(v128.xor(v128.load(a + done), v128.load(b + done)))) return false;
  }
  const different = i8x16.bitmask(i8x16.ne(v128.load(a + done), v128.load(b + done)));
  return (different & ((1 << ((length - done) as i32)) - 1)) === 0;
}

export function mix(hash: u64, word: u64): u64 {
  const product = (hash ^ word) * 0x9e3779b97f4a7c15;
  return product ^ (product >> 32);
}

/** For lengths from 1 up. Two lanes hide the latency of the multiplications. */
export function hashBytes(start: u32, length: u32): u32 {
  let even: u64 = length;
  let odd: u64 = 0x2545f4914f6cdd1d;
  let at = start;
  let left = length;
  for (; left > 16; left -= 16, at += 16) {
    even = mix(even, load<u64>(at));
    odd = mix(odd, load<u64>(at, 8));
  }
  if (left > 8) {
    even = mix(even, load<u64>(at));
    at += 8;
    left -= 8;
  }
  odd = mix(odd, load<u64>(at) << ((64 - 8 * left) as u64));
  return mix(mix(even, 0), odd) as u32;
}
