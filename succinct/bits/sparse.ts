/**
 * Elias-Fano coding of the positions of the ones (Okanohara and Sadakane's SDarray, 2007).
 *
 * A position is cut in two. The low parts are packed. The high parts are written in unary: the
 * i-th one sets bit `high + i` of a plain bitsequence, so zeros separate the groups of equal high.
 *
 * Space: about m (2.8 + log2(n / m)) bits for m ones. Select: O(1). Rank: O(log(n / m)).
 */

import { type ByteReader, type ByteWriter, check } from '../buffers/bytes.js';
import { bitLength, MAX_INT, peek, readBits, setBit, wordsFor } from '../buffers/words.js';
import { BitWriter } from '../codes/bit-writer.js';
import { type BitCounts, type BitSource, type Bitsequence, countBits } from './bitsequence.js';
import { FAST_DIRECTORY, PlainBits, writePlainWords } from './plain.js';

function lowWidthFor(length: number, ones: number): number {
  return Math.min(30, Math.max(0, bitLength(Math.floor(length / Math.max(1, ones))) - 1));
}

export function estimateSparse({ length, ones }: Omit<BitCounts, 'runs'>): number {
  const lowWidth = lowWidthFor(length, ones);
  return 64 + (ones * lowWidth + 1.5 * (ones + length / 2 ** lowWidth)) / 8;
}

export function writeSparse(out: ByteWriter, source: BitSource, shift = FAST_DIRECTORY): void {
  const { length, ones } = countBits(source);
  const lowWidth = lowWidthFor(length, ones);
  const groupSize = 2 ** lowWidth;
  const highLength = ones + Math.floor(length / groupSize) + 1;
  const highs = new Int32Array(wordsFor(highLength));
  const lows = new BitWriter(ones * lowWidth);
  let rank = 0;
  source.forEachRun((start, end) => {
    for (let position = start; position < end; position++) {
      setBit(highs, Math.floor(position / groupSize) + rank++);
      lows.write(position & (groupSize - 1), lowWidth);
    }
  });
  out.uint(length);
  out.uint(lowWidth);
  writePlainWords(out, highs, highLength, shift, true);
  out.array(lows.finish());
}

export class SparseBits implements Bitsequence {
  readonly length: number;
  readonly ones: number;
  private readonly lowWidth: number;
  private readonly highs: PlainBits;
  private readonly lows: Int32Array;

  constructor(from: ByteReader) {
    this.length = from.uint();
    this.lowWidth = from.uint(30);
    this.highs = new PlainBits(from);
    this.ones = this.highs.ones;
    this.lows = from.lazyArray(Int32Array, wordsFor(this.ones * this.lowWidth));
    const groups = this.highOf(this.length) + 1;
    check(this.highs.length === this.ones + groups, 'a sparse bitsequence has the wrong length');
  }

  access(position: number): boolean {
    const rank = this.rank(position);
    return (
      this.highs.access(this.highOf(position) + rank) && this.low(rank) === this.lowOf(position)
    );
  }

  rank(position: number): number {
    const { highs } = this;
    const high = this.highOf(position);
    const groupStart = high === 0 ? 0 : highs.selectZero(high - 1) + 1;
    let count = Math.clz32(~peek(highs.words, groupStart));
    if (count === 32) count = (highs.selectZero(high) - groupStart) | 0;
    const low = this.lowOf(position);
    let rank = groupStart - high;
    while (count > 0) {
      const half = count >> 1;
      if (this.low(rank + half) < low) {
        rank += half + 1;
        count -= half + 1;
      } else count = half;
    }
    return rank;
  }

  select(rank: number): number {
    if (!(rank < this.ones)) return this.length;
    return (this.highs.select(rank) - rank) * (1 << this.lowWidth) + this.low(rank);
  }

  nextOne(position: number): number {
    return position < this.length ? this.select(this.rank(position)) : this.length;
  }

  private highOf(position: number): number {
    const { lowWidth } = this;
    return position <= MAX_INT ? position >> lowWidth : Math.floor(position / (1 << lowWidth));
  }

  private lowOf(position: number): number {
    return position & ~(-1 << this.lowWidth);
  }

  private low(rank: number): number {
    return readBits(this.lows, rank * this.lowWidth, this.lowWidth);
  }
}
