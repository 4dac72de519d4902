/**
 * Integers at one fixed width: that of the largest. The width is at least 1 bit, so that a list's length is
 * bounded by its bytes. Space: n × width bits. Access: O(1).
 */

import { type ByteReader, type ByteWriter, check } from '../buffers/bytes.js';
import { bitLength, MAX_INT, readBits, wordsFor } from '../buffers/words.js';
import { BitWriter } from '../codes/bit-writer.js';
import { bisect, type IntSequence } from './int-sequence.js';

export function writePackedInts(out: ByteWriter, values: ArrayLike<number>): void {
  let union = 1;
  for (let i = 0; i < values.length; i++) union |= values[i];
  const width = bitLength(union);
  const bits = new BitWriter(values.length * width);
  for (let i = 0; i < values.length; i++) bits.write(values[i], width);
  out.uint(values.length);
  out.uint(width);
  out.array(bits.finish());
}

export class PackedInts implements IntSequence {
  readonly length: number;
  private readonly width: number;
  private readonly words: Int32Array;

  constructor(from: ByteReader) {
    this.length = from.uint(MAX_INT);
    this.width = from.uint(31);
    check(this.width > 0, 'packed integers have no width');
    this.words = from.lazyArray(Int32Array, wordsFor(this.length * this.width));
  }

  get(index: number): number {
    return readBits(this.words, index * this.width, this.width);
  }

  read(start: number, count: number, out: Int32Array): void {
    const { words, width } = this;
    let position = start * width;
    for (let i = 0; i < count; i++, position += width) out[i] = readBits(words, position, width);
  }

  lowerBound(start: number, end: number, value: number): number {
    return bisect(this, start, end, value);
  }
}
