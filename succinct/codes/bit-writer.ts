import { wordOf, wordsFor } from '../buffers/words.js';

/** Appends codes to a growing array of words. */
export class BitWriter {
  private words: Int32Array;
  length = 0;

  constructor(expectedBits = 1024) {
    this.words = new Int32Array(wordsFor(expectedBits));
  }

  /** Appends `value`, which must be below 2^width; widths go up to 53. */
  write(value: number, width: number): void {
    if (width > 31) {
      this.write(Math.floor(value / 2 ** 31), width - 31);
      this.write(value & 0x7fffffff, 31);
      return;
    }
    const word = wordOf(this.length);
    if (word + 2 > this.words.length) this.grow(2 * this.words.length);
    const shift = this.length & 31;
    const aligned = (value << 1) << (31 - width);
    this.words[word] |= aligned >>> shift;
    this.words[word + 1] |= (aligned << 1) << (31 - shift);
    this.length += width;
  }

  finish(): Int32Array {
    const count = wordsFor(this.length);
    if (count > this.words.length) this.grow(count);
    return this.words.subarray(0, count);
  }

  private grow(count: number): void {
    const words = new Int32Array(count);
    words.set(this.words);
    this.words = words;
  }
}
