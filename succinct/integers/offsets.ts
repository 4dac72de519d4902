/**
 * A list that never descends, of values up to 2^53: pointers and running sums. Every 64th value is sampled
 * as a float, and each value is stored as its distance from the sample before it.
 * Space: about 1 + log2(64 × the largest step) bits a value. Access: O(1).
 */

import type { ByteReader, ByteWriter } from '../buffers/bytes.js';
import { floatAt } from '../buffers/lazy.js';
import { bitLength, MAX_INT, readWide, wordsFor } from '../buffers/words.js';
import { BitWriter } from '../codes/bit-writer.js';

const GROUP_SHIFT = 6;

export function writeOffsets(out: ByteWriter, values: ArrayLike<number>): void {
  const bases = new Float64Array(Math.ceil(values.length / 2 ** GROUP_SHIFT));
  for (let group = 0; group < bases.length; group++) bases[group] = values[group << GROUP_SHIFT];
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    largest = Math.max(largest, values[i] - bases[i >> GROUP_SHIFT]);
  }
  const width = bitLength(largest);
  const distances = new BitWriter(values.length * width);
  for (let i = 0; i < values.length; i++) {
    distances.write(values[i] - bases[i >> GROUP_SHIFT], width);
  }
  out.uint(values.length);
  out.uint(width);
  out.array(bases);
  out.array(distances.finish());
}

export class Offsets {
  readonly length: number;
  private readonly width: number;
  private readonly bases: Float64Array;
  private readonly distances: Int32Array;

  constructor(from: ByteReader) {
    this.length = from.uint(MAX_INT);
    this.width = from.uint(53);
    this.bases = from.lazyArray(Float64Array, Math.ceil(this.length / 2 ** GROUP_SHIFT));
    this.distances = from.lazyArray(Int32Array, wordsFor(this.length * this.width));
  }

  get(index: number): number {
    const value =
      floatAt(this.bases, index >> GROUP_SHIFT) +
      readWide(this.distances, index * this.width, this.width);
    // Handing back an integer keeps the callers' loops in integer arithmetic.
    return value > MAX_INT ? value : value | 0;
  }
}
