/**
 * Uncompressed bits with a rank directory (after González et al., 2005).
 *
 * The ones before each block of 2^shift words are kept modulo 2^16, and an integer for every 2^15
 * bits restores the rest. Rank counts from the nearer end of its block, so blocks of two words need
 * one popcount and no branch. Select starts from the block of every (64 × 2^shift)-th one. That close to a
 * sample, the 16-bit counters alone are enough to compare ranks.
 *
 * Space: n (1 + 1 / 2^(shift+1)) bits, and 1 / 2^(shift+1) bits for each one.
 * Access and rank: O(1). Select: O(log of the gap between samples).
 */

import { type ByteReader, type ByteWriter, check } from '../buffers/bytes.js';
import { intAt, shortAt, wordAt } from '../buffers/lazy.js';
import { popcount, selectInWord, wordOf, wordsFor } from '../buffers/words.js';
import { type BitCounts, type BitSource, type Bitsequence, layOut } from './bitsequence.js';

/** Block shifts that give a rank directory of 25% and of 6% of the bits. */
export const FAST_DIRECTORY = 1;
export const SMALL_DIRECTORY = 3;

const MAX_SHIFT = 5;
/** A superblock is 2^10 words, so it has at most SUPERBLOCK_UNIT ones. */
const SUPERBLOCK_SHIFT = 10;
const SUPERBLOCK_UNIT = 32768;
const SAMPLE_SHIFT = 6;
/** Select ends with a search of this many blocks, so the counters are padded with this many more. */
const SELECT_WINDOW = 8;

function blockCount(length: number, shift: number): number {
  return Math.floor(length / 2 ** (5 + shift)) + 1;
}

export function estimatePlain({ length, ones }: BitCounts): number {
  return 56 + (length * 1.25 + ones * 0.25) / 8;
}

export function writePlain(out: ByteWriter, source: BitSource, shift = FAST_DIRECTORY): void {
  writePlainWords(out, layOut(source), source.length, shift);
}

/** `withZeros` adds the samples that `selectZero` needs. */
export function writePlainWords(
  out: ByteWriter,
  words: Int32Array,
  length: number,
  shift: number,
  withZeros = false,
): void {
  const blocks = blockCount(length, shift);
  const counters = new Uint16Array(blocks + SELECT_WINDOW);
  const superblocks = new Int32Array((blocks >>> (SUPERBLOCK_SHIFT - shift)) + 1);
  const period = 2 ** (SAMPLE_SHIFT + shift);
  const oneSamples = new Int32Array(Math.floor(length / period) + 2);
  const zeroSamples = new Int32Array(withZeros ? oneSamples.length + 1 : 0);
  let ones = 0;
  let onesSampled = 0;
  let zerosSampled = 0;
  for (let block = 0; block <= blocks; block++) {
    const superblock = block >>> (SUPERBLOCK_SHIFT - shift);
    if (superblock << (SUPERBLOCK_SHIFT - shift) === block) {
      superblocks[superblock] = ones / SUPERBLOCK_UNIT;
    }
    counters[block] = ones;
    const end = (block + 1) * (1 << shift);
    for (let word = end - (1 << shift); word < Math.min(end, words.length); word++) {
      ones += popcount(words[word]);
    }
    if (onesSampled * period < ones) oneSamples[onesSampled++] = block;
    if (withZeros && zerosSampled * period < Math.min(end * 32, length) - ones) {
      zeroSamples[zerosSampled++] = block;
    }
  }
  counters.fill(ones, blocks);
  oneSamples[onesSampled++] = blocks - 1;
  if (withZeros) zeroSamples[zerosSampled++] = blocks - 1;

  out.uint(length);
  out.uint(ones);
  out.uint(shift);
  out.array(words);
  out.array(superblocks);
  out.array(counters);
  out.array(oneSamples.subarray(0, onesSampled));
  out.array(zeroSamples.subarray(0, zerosSampled));
}

export class PlainBits implements Bitsequence {
  readonly length: number;
  readonly ones: number;
  readonly words: Int32Array;
  private readonly shift: number;
  private readonly superblocks: Int32Array;
  private readonly counters: Uint16Array;
  private readonly oneSamples: Int32Array;
  private readonly zeroSamples: Int32Array;

  constructor(from: ByteReader) {
    this.length = from.uint();
    this.ones = from.uint(this.length);
    this.shift = from.uint(MAX_SHIFT);
    check(this.shift > 0, 'a rank directory has no blocks');
    const blocks = blockCount(this.length, this.shift);
    this.words = from.lazyArray(Int32Array, wordsFor(this.length));
    this.superblocks = from.lazyArray(Int32Array, (blocks >>> (SUPERBLOCK_SHIFT - this.shift)) + 1);
    this.counters = from.lazyArray(Uint16Array, blocks + SELECT_WINDOW);
    this.oneSamples = from.lazyArray(Int32Array);
    this.zeroSamples = from.lazyArray(Int32Array);
  }

  access(position: number): boolean {
    return wordAt(this.words, wordOf(position)) << position < 0;
  }

  rank(position: number): number {
    const word = wordOf(position);
    if (this.shift !== FAST_DIRECTORY) return this.rankInLongBlock(position, word);
    // In an odd word, count back from the next block: flip the mask and negate the count.
    const odd = -(word & 1);
    const counted = popcount(wordAt(this.words, word) & (~(-1 >>> position) ^ odd));
    return this.onesBefore((word + 1) >>> 1) + ((counted ^ odd) - odd);
  }

  select(rank: number): number {
    return rank < this.ones ? this.find(rank, this.oneSamples, 0) : this.length;
  }

  /**
   * `select` for zeros. It needs the samples that `withZeros` saves, and a `rank` below the number of
   * zeros.
   */
  selectZero(rank: number): number {
    return this.find(rank, this.zeroSamples, -1);
  }

  nextOne(position: number): number {
    if (!(position < this.length)) return this.length;
    const word = wordOf(position);
    const rest = wordAt(this.words, word) << position;
    if (rest !== 0) return position + Math.clz32(rest);
    const following = wordAt(this.words, word + 1);
    if (following !== 0) return (word + 1) * 32 + Math.clz32(following);
    return this.select(this.rank(position));
  }

  private onesBefore(block: number): number {
    const base =
      intAt(this.superblocks, block >>> (SUPERBLOCK_SHIFT - this.shift)) * SUPERBLOCK_UNIT;
    return base + ((shortAt(this.counters, block) - base) & 0xffff);
  }

  private rankInLongBlock(position: number, word: number): number {
    const { words, shift } = this;
    const block = ((word >>> (shift - 1)) + 1) >>> 1;
    const edge = block * (1 << shift);
    let ones = this.onesBefore(block) + popcount(wordAt(words, word) & ~(-1 >>> position));
    for (let i = edge; i < word; i++) ones += popcount(wordAt(words, i));
    for (let i = Math.min(edge, words.length) - 1; i >= word; i--) {
      ones -= popcount(wordAt(words, i));
    }
    return ones;
  }

  /** `flip` is 0 to look for ones, and -1 for zeros. Only sparse stretches cost a branch. */
  private find(rank: number, samples: Int32Array, flip: number): number {
    const { words, counters, shift } = this;
    const sample = wordOf(rank) >>> (SAMPLE_SHIFT - 5 + shift);
    const blockBits = (32 << shift) & flip;
    let block = intAt(samples, sample) | 0;
    for (
      let count = Math.max(SELECT_WINDOW, (intAt(samples, sample + 1) - block + 1) | 0);
      count > 1;
    ) {
      const step = count >> 1;
      const probe = (block + step) | 0;
      block =
        (probe -
          (step &
            (excess(rank, shortAt(counters, probe), Math.imul(probe, blockBits), flip) >> 31))) |
        0;
      count -= step;
    }
    let left = excess(rank, shortAt(counters, block), Math.imul(block, blockBits), flip);
    let word = block * (1 << shift);
    if (shift === FAST_DIRECTORY) {
      const inFirst = popcount(wordAt(words, word) ^ flip);
      const inSecond = (inFirst - 1 - left) >> 31;
      word -= inSecond;
      left -= inFirst & inSecond;
    } else {
      for (let more = (1 << shift) - 1; more > 0; more--, word++) {
        const found = popcount(wordAt(words, word) ^ flip);
        if (left < found) break;
        left -= found;
      }
    }
    return word * 32 + selectInWord(wordAt(words, word) ^ flip, left);
  }
}

/** How far `rank` is past the start of a nearby block, from the low 16 bits of each count. */
function excess(rank: number, ones: number, bits: number, flip: number): number {
  return (((rank | 0) - bits - (ones ^ flip) + flip) << 16) >> 16;
}
