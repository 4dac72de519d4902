/**
 * Bits in 32-bit words, the most significant first: bit i is bit 31 - i % 32 of word ⌊i / 32⌋.
 * That order lets `Math.clz32`, JavaScript's only bit-scan instruction, find the next one.
 * Arrays end in a spare word, so a read may always touch two.
 */
import { intAt } from './lazy.js';

/** Counts and IDs stay below this, so that they are small integers to the engine. */
export const MAX_INT = 2 ** 31 - 1;

/** Bit positions can exceed 2^32, where a shift would wrap around. `position & 31` is correct at any size. */
export function wordOf(position: number): number {
  return position <= MAX_INT ? position >> 5 : Math.floor(position / 32);
}

export function wordsFor(bits: number): number {
  return wordOf(bits) + 2;
}

/** The number of bits in `value`; 0 for 0. */
export function bitLength(value: number): number {
  return value < 2 ** 32 ? 32 - Math.clz32(value) : 64 - Math.clz32(value / 2 ** 32);
}

/** The 32 bits from `position` on. */
export function peek(words: Int32Array, position: number): number {
  const word = wordOf(position);
  const shift = position & 31;
  return (intAt(words, word) << shift) | ((intAt(words, word + 1) >>> 1) >>> (31 - shift));
}

/** For widths of 0 to 31. */
export function readBits(words: Int32Array, position: number, width: number): number {
  return (peek(words, position) >>> 1) >> (31 - width);
}

/** For widths of 0 to 53. */
export function readWide(words: Int32Array, position: number, width: number): number {
  if (width < 32) return readBits(words, position, width);
  const high = width - 31;
  return readBits(words, position, high) * 2 ** 31 + readBits(words, position + high, 31);
}

export function setBit(words: Int32Array, position: number): void {
  words[wordOf(position)] |= 1 << ~position;
}

export function setBits(words: Int32Array, start: number, end: number): void {
  const first = wordOf(start);
  const last = wordOf(end);
  const head = -1 >>> start;
  const tail = ~(-1 >>> end);
  if (first === last) {
    words[first] |= head & tail;
    return;
  }
  words[first] |= head;
  words.fill(-1, first + 1, last);
  words[last] |= tail;
}

function popcountOfBytes(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return (nibbles + (nibbles >>> 4)) & 0x0f0f0f0f;
}

export function popcount(word: number): number {
  return Math.imul(popcountOfBytes(word), 0x01010101) >>> 24;
}

const SELECT_IN_BYTE = new Uint8Array(256 * 8);
for (let byte = 0; byte < 256; byte++) {
  for (let bit = 0, found = 0; bit < 8; bit++) {
    if (byte & (128 >> bit)) SELECT_IN_BYTE[byte * 8 + found++] = bit;
  }
}

/** The offset of the one that has `rank` ones before it. Free of branches. */
export function selectInWord(word: number, rank: number): number {
  const counts = popcountOfBytes(word);
  const inOne = counts >>> 24;
  const inTwo = inOne + ((counts >>> 16) & 255);
  const inThree = inTwo + ((counts >>> 8) & 255);
  const bytesPassed =
    ((inOne - 1 - rank) >>> 31) + ((inTwo - 1 - rank) >>> 31) + ((inThree - 1 - rank) >>> 31);
  const offset = bytesPassed << 3;
  const passed = (((inOne << 8) | (inTwo << 16) | (inThree << 24)) >>> offset) & 255;
  return offset + SELECT_IN_BYTE[(((word >>> (24 - offset)) & 255) << 3) | ((rank - passed) & 7)];
}
