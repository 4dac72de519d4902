/**
 * Uncompressed bits with a rank directory (after González et al., 2005).
 *
 * A float counts the ones before every 65,536 bits, and a 16-bit counter those from there to each
 * block of 2^shift words. Rank counts from the nearer end of its block, so blocks of two words need
 * one popcount and no branch. Select starts from the block of every (64 × 2^shift)-th one.
 *
 * Space: n (1 + 1 / 2^(shift+1)) bits, and 1 / 2^(shift+1) bits for each one.
 * Access and rank: O(1). Select: O(log of the gap between samples).
 */
import { type ByteReader, type ByteWriter, check } from '../bytes.js';
import { MAX_INT, popcount, selectInWord, setBits, wordOf, wordsFor } from '../words.js';
import type { BitCounts, BitSource, Bitsequence } from './bitsequence.js';

/** Block shifts: directories of 25% and of 6%. */
export const FAST_DIRECTORY = 1;
export const SMALL_DIRECTORY = 3;

const SUPERBLOCK_SHIFT = 11;
const SAMPLE_SHIFT = 6;

function blockCount(length: number, shift: number): number {
  return Math.floor(length / 2 ** (5 + shift)) + 1;
}

export function estimatePlain({ length, ones }: BitCounts): number {
  return 40 + (length * 1.25 + ones * 0.25) / 8;
}

export function writePlain(out: ByteWriter, source: BitSource, shift = FAST_DIRECTORY): void {
  const words = new Int32Array(wordsFor(source.length));
  source.forEachRun((start, end) => setBits(words, start, end));
  writePlainWords(out, words, source.length, shift);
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
  const counters = new Uint16Array(blocks + 1);
  const superblocks = new Float64Array((blocks >>> (SUPERBLOCK_SHIFT - shift)) + 1);
  const period = 2 ** (SAMPLE_SHIFT + shift);
  const oneSamples = new Int32Array(Math.floor(length / period) + 2);
  const zeroSamples = new Int32Array(withZeros ? oneSamples.length + 1 : 0);
  let ones = 0;
  let onesSampled = 0;
  let zerosSampled = 0;
  for (let block = 0; block <= blocks; block++) {
    const superblock = block >>> (SUPERBLOCK_SHIFT - shift);
    if (superblock << (SUPERBLOCK_SHIFT - shift) === block) superblocks[superblock] = ones;
    counters[block] = ones - superblocks[superblock];
    const end = (block + 1) * (1 << shift);
    for (let word = end - (1 << shift); word < Math.min(end, words.length); word++) {
      ones += popcount(words[word]);
    }
    if (onesSampled * period < ones) oneSamples[onesSampled++] = block;
    if (withZeros && zerosSampled * period < Math.min(end * 32, length) - ones) {
      zeroSamples[zerosSampled++] = block;
    }
  }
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
  private readonly superblocks: Float64Array;
  private readonly counters: Uint16Array;
  private readonly oneSamples: Int32Array;
  private readonly zeroSamples: Int32Array;

  constructor(from: ByteReader) {
    this.length = from.uint();
    this.ones = from.uint(this.length);
    this.shift = from.uint(SUPERBLOCK_SHIFT);
    check(this.shift > 0, 'a rank directory has no blocks');
    const blocks = blockCount(this.length, this.shift);
    this.words = from.array(Int32Array, wordsFor(this.length));
    this.superblocks = from.array(Float64Array, (blocks >>> (SUPERBLOCK_SHIFT - this.shift)) + 1);
    this.counters = from.array(Uint16Array, blocks + 1);
    this.oneSamples = from.array(Int32Array);
    this.zeroSamples = from.array(Int32Array);
  }

  access(position: number): boolean {
    return this.words[wordOf(position)] << position < 0;
  }

  rank(position: number): number {
    const word = wordOf(position);
    if (this.shift !== FAST_DIRECTORY) return this.rankInLongBlock(position, word);
    // In an odd word, count back from the next block: flip the mask and negate the count.
    const odd = -(word & 1);
    const counted = popcount(this.words[word] & (~(-1 >>> position) ^ odd));
    return this.onesBefore((word + 1) >>> 1) + ((counted ^ odd) - odd);
  }

  select(rank: number): number {
    if (!(rank < this.ones)) return this.length;
    const sample = this.sampleOf(rank);
    let block = this.oneSamples[sample];
    for (let last = this.oneSamples[sample + 1]; block < last; ) {
      const middle = block + ((last - block + 1) >>> 1);
      if (this.onesBefore(middle) <= rank) block = middle;
      else last = middle - 1;
    }
    return this.selectInBlock(block, rank - this.onesBefore(block), 0);
  }

  /** `select` for zeros, where their samples were saved. `rank` must be below their number. */
  selectZero(rank: number): number {
    const sample = this.sampleOf(rank);
    const blockBits = 32 << this.shift;
    let block = this.zeroSamples[sample];
    for (let last = this.zeroSamples[sample + 1]; block < last; ) {
      const middle = block + ((last - block + 1) >>> 1);
      if (middle * blockBits - this.onesBefore(middle) <= rank) block = middle;
      else last = middle - 1;
    }
    return this.selectInBlock(block, rank - block * blockBits + this.onesBefore(block), -1);
  }

  nextOne(position: number): number {
    if (!(position < this.length)) return this.length;
    const word = wordOf(position);
    const rest = this.words[word] << position;
    if (rest !== 0) return position + Math.clz32(rest);
    const following = this.words[word + 1];
    if (following !== 0) return (word + 1) * 32 + Math.clz32(following);
    return this.select(this.rank(position));
  }

  private onesBefore(block: number): number {
    const ones = this.superblocks[block >>> (SUPERBLOCK_SHIFT - this.shift)] + this.counters[block];
    return ones > MAX_INT ? ones : ones | 0;
  }

  private sampleOf(rank: number): number {
    return wordOf(rank) >>> (SAMPLE_SHIFT - 5 + this.shift);
  }

  private rankInLongBlock(position: number, word: number): number {
    const { words, shift } = this;
    const block = ((word >>> (shift - 1)) + 1) >>> 1;
    const edge = block * (1 << shift);
    let ones = this.onesBefore(block) + popcount(words[word] & ~(-1 >>> position));
    for (let i = edge; i < word; i++) ones += popcount(words[i]);
    for (let i = Math.min(edge, words.length) - 1; i >= word; i--) ones -= popcount(words[i]);
    return ones;
  }

  /** `flip` is 0 to look for ones, and -1 for zeros. */
  private selectInBlock(block: number, rank: number, flip: number): number {
    const { words } = this;
    let word = block * (1 << this.shift);
    let left = rank | 0;
    if (this.shift === FAST_DIRECTORY) {
      const inFirst = popcount(words[word] ^ flip);
      const inSecond = (inFirst - 1 - left) >> 31;
      word -= inSecond;
      left -= inFirst & inSecond;
    } else {
      for (let more = (1 << this.shift) - 1; more > 0; more--, word++) {
        const found = popcount(words[word] ^ flip);
        if (left < found) break;
        left -= found;
      }
    }
    return word * 32 + selectInWord(words[word] ^ flip, left);
  }
}
