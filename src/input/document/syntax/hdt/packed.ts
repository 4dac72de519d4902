/** Reads HDT's sequences and bitmaps. */

import { check } from '../../../../../succinct/buffers/bytes.js';
import type { FileWindow } from './file-window.js';
import type { PackedPart } from './outline.js';

export class PackedReader {
  constructor(
    private readonly window: FileWindow,
    readonly part: PackedPart,
  ) {}

  /** A value that does not fit in 31 bits comes out negative. */
  read(first: number, count: number, out: Int32Array): void {
    const { start, width } = this.part;
    if (width > 24) {
      for (let i = 0; i < count; i++) out[i] = Math.min(this.get(first + i), 2 ** 32 - 1) | 0;
      return;
    }
    const at = this.window.load(
      start + Math.floor((first * width) / 8),
      ((count * width) >> 3) + 8,
    );
    const { data } = this.window.buffer;
    for (let i = 0, bit = (first * width) & 7; i < count; i++, bit += width) {
      out[i] = (data.getInt32(at + (bit >> 3), true) >>> (bit & 7)) & ~(-1 << width);
    }
  }

  /** Exact below 2^53. */
  get(index: number): number {
    const { start, width } = this.part;
    const bit = index * width;
    const at = this.window.load(start + Math.floor(bit / 8), 12);
    const { data } = this.window.buffer;
    const shift = bit & 7;
    const first = data.getInt32(at, true);
    if (width <= 24) return (first >>> shift) & ~(-1 << width);
    const second = data.getInt32(at + 4, true);
    const low = ((first >>> shift) | ((second << 1) << (31 - shift))) >>> 0;
    if (width <= 32) return low % 2 ** width;
    const high = ((second >>> shift) | ((data.getUint8(at + 8) << 1) << (31 - shift))) >>> 0;
    return (high % 2 ** (width - 32)) * 2 ** 32 + low;
  }
}

const BATCH = 4096;

export class PackedCursor {
  private readonly batch = new Int32Array(BATCH);
  private at = 0;
  private end = 0;

  constructor(
    private readonly reader: PackedReader,
    private index: number,
  ) {}

  next(): number {
    if (this.at === this.end) this.refill();
    return this.batch[this.at++];
  }

  /** Skips `count` items, and returns their sum. */
  skip(count: number): number {
    let sum = 0;
    for (let i = 0; i < count; i++) sum += this.next();
    return sum;
  }

  private refill(): void {
    this.at = 0;
    this.end = Math.min(BATCH, this.reader.part.count - this.index) | 0;
    check(this.end > 0, 'its lists of triples differ in length');
    this.reader.read(this.index, this.end, this.batch);
    this.index += this.end;
  }
}
