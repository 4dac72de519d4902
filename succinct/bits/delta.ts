/**
 * The gaps between the ones as δ codes. Every 32nd one is a sample, with its position and a
 * pointer.
 *
 * Space: about m (log2(n / m) + 2 log2 log2(n / m) + 2) bits for m ones.
 * Select: O(32). Rank: O(log m + 32).
 */

import { type ByteReader, type ByteWriter, check } from '../buffers/bytes.js';
import { bitLength, peek, readWide, wordOf } from '../buffers/words.js';
import { BitWriter } from '../codes/bit-writer.js';
import { writeDelta } from '../codes/elias-codes.js';
import { bisect } from '../integers/int-sequence.js';
import { Offsets, writeOffsets } from '../integers/offsets.js';
import { type BitCounts, type BitSource, type Bitsequence, countBits } from './bitsequence.js';

/** Equal to the number of bits in a word, so that `wordOf` finds the sample of a rank of any size. */
const PERIOD = 32;

/** Estimates the size in bytes, assuming that the runs are evenly spread. */
export function estimateDelta({ length, ones, runs }: BitCounts): number {
  const gapBits = bitLength(1 + (length - ones) / Math.max(1, runs));
  return 64 + (ones * 1.8 + runs * (gapBits + 2 * bitLength(gapBits) - 3)) / 8;
}

export function writeDeltaBits(out: ByteWriter, source: BitSource): void {
  const { length, ones } = countBits(source);
  const positions = new Float64Array(Math.ceil(ones / PERIOD));
  const pointers = new Float64Array(positions.length);
  const gaps = new BitWriter(ones);
  let rank = 0;
  let previous = 0;
  source.forEachRun((start, end) => {
    for (let position = start; position < end; previous = position++, rank++) {
      if ((rank & (PERIOD - 1)) !== 0) writeDelta(gaps, position - previous);
      else {
        positions[wordOf(rank)] = position;
        pointers[wordOf(rank)] = gaps.length;
      }
    }
  });
  out.uint(length);
  out.uint(ones);
  writeOffsets(out, positions);
  writeOffsets(out, pointers);
  out.array(gaps.finish());
}

export class DeltaBits implements Bitsequence {
  readonly length: number;
  readonly ones: number;
  private readonly positions: Offsets;
  private readonly pointers: Offsets;
  private readonly gaps: Int32Array;
  /** The number of gaps that the last call of `walk` decoded. */
  private steps = 0;

  constructor(from: ByteReader) {
    this.length = from.uint();
    this.ones = from.uint(this.length);
    this.positions = new Offsets(from);
    this.pointers = new Offsets(from);
    this.gaps = from.lazyArray(Int32Array);
    const sampled = this.positions.length === Math.ceil(this.ones / PERIOD);
    check(sampled && this.ones <= 64 * this.gaps.length, 'gaps are missing');
  }

  access(position: number): boolean {
    return this.nextOne(position) === position;
  }

  rank(position: number): number {
    const sample = this.sampleBefore(position);
    if (sample < 0) return 0;
    const reached = this.walk(sample, PERIOD, position);
    return sample * PERIOD + this.steps + (reached < position ? 1 : 0);
  }

  select(rank: number): number {
    return rank < this.ones
      ? this.walk(wordOf(rank), rank & (PERIOD - 1), this.length)
      : this.length;
  }

  nextOne(position: number): number {
    const sample = this.sampleBefore(position);
    const reached = sample < 0 ? -1 : this.walk(sample, PERIOD, position);
    return reached >= position ? reached : this.select((sample + 1) * PERIOD);
  }

  private sampleBefore(position: number): number {
    return bisect(this.positions, 0, this.positions.length, position) - 1;
  }

  /**
   * Decodes up to `most` gaps from a sample, stopping at a one at or after `goal`. Returns the position
   * reached.
   */
  private walk(sample: number, most: number, goal: number): number {
    const { gaps } = this;
    const limit = Math.min(most, PERIOD - 1, this.ones - 1 - sample * PERIOD) | 0;
    let position = this.positions.get(sample);
    let pointer = this.pointers.get(sample);
    let steps = 0;
    for (; steps < limit && position < goal; steps++) {
      const window = peek(gaps, pointer);
      const prefix = 2 * Math.clz32(window | 0x4000000) + 1;
      const rest = (window >>> (32 - prefix)) - 1;
      if (prefix + rest < 32) position += (((window << prefix) >>> 1) | 0x80000000) >>> (31 - rest);
      else position += 2 ** rest + readWide(gaps, pointer + prefix, rest);
      pointer += prefix + rest;
    }
    this.steps = steps;
    return position;
  }
}
