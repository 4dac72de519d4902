/**
 * Directly addressable codes (Brisaboa, Ladra and Navarro, 2013), for lists in which small values
 * are common. Level 0 holds the low bits of every value, and a bitsequence marks the values that have more
 * bits. Their next bits are in level 1, and so on. The widths are those that give the least space.
 * Access: one rank for each level passed.
 */

import { PlainBits, SMALL_DIRECTORY, writePlainWords } from '../bits/plain.js';
import { type ByteReader, type ByteWriter, check } from '../buffers/bytes.js';
import { bitLength, MAX_INT, readBits, wordsFor } from '../buffers/words.js';
import { BitWriter } from '../codes/bit-writer.js';

/** A mark and its share of the rank directory. */
const BITS_PER_MARK = 1.1;
const BITS_PER_LEVEL = 256;

function bestWidths(values: Int32Array, maxLevels: number): number[] {
  const reaching = new Float64Array(33);
  for (let i = 0; i < values.length; i++) reaching[bitLength(values[i] | 1) - 1]++;
  const total = Math.max(1, reaching.findLastIndex((count) => count > 0) + 1);
  for (let bit = total - 2; bit >= 0; bit--) reaching[bit] += reaching[bit + 1];

  // plans[bit] is the best way to store the bits from `bit` up in the levels allowed so far.
  let plans = Array.from({ length: total }, (_, bit) => ({
    bits: reaching[bit] * (total - bit),
    widths: [total - bit],
  }));
  for (let levels = 2; levels <= maxLevels; levels++) {
    const shallower = plans;
    plans = shallower.map((plan, bit) => {
      let best = plan;
      for (let next = bit + 1; next < total; next++) {
        const level = reaching[bit] * (next - bit + BITS_PER_MARK) + BITS_PER_LEVEL;
        const bits = level + shallower[next].bits;
        if (bits < best.bits) best = { bits, widths: [next - bit, ...shallower[next].widths] };
      }
      return best;
    });
  }
  return plans[0].widths;
}

export function writeDac(out: ByteWriter, values: Int32Array, maxLevels = 6): void {
  const widths = bestWidths(values, maxLevels);
  out.uint(values.length);
  out.uint(widths.length);
  let shift = 0;
  widths.forEach((width, level) => {
    const chunks = new BitWriter();
    const marks = new BitWriter();
    for (let i = 0; i < values.length; i++) {
      const rest = values[i] >> shift;
      if (rest === 0 && level > 0) continue;
      chunks.write(rest & ~(-1 << width), width);
      marks.write(rest >> width === 0 ? 0 : 1, 1);
    }
    out.uint(width);
    out.array(chunks.finish());
    if (level + 1 < widths.length) {
      writePlainWords(out, marks.finish(), marks.length, SMALL_DIRECTORY);
    }
    shift += width;
  });
}

interface DacLevel {
  readonly width: number;
  readonly chunks: Int32Array;
  readonly marks: PlainBits | undefined;
}

/** Scratch space for `getEach`: the items that continue in the next level, each with its position there. */
let pending = new Int32Array(0);

export class Dac {
  readonly length: number;
  private readonly levels: DacLevel[] = [];
  private readonly firstChunks: Int32Array;
  private readonly firstWidth: number;

  constructor(from: ByteReader) {
    this.length = from.uint(MAX_INT);
    let count = this.length;
    for (let left = from.uint(31); left > 0; left--) {
      const width = from.uint(31);
      const chunks = from.lazyArray(Int32Array, wordsFor(count * width));
      const marks = left > 1 ? new PlainBits(from) : undefined;
      check(width > 0 && (marks?.length ?? count) === count, 'a level of codes has the wrong size');
      this.levels.push({ width, chunks, marks });
      count = marks?.ones ?? 0;
    }
    check(this.levels.length > 0, 'codes have no level');
    this.firstChunks = this.levels[0].chunks;
    this.firstWidth = this.levels[0].width;
  }

  get(index: number): number {
    const low = readBits(this.firstChunks, index * this.firstWidth, this.firstWidth);
    return this.levels.length === 1 ? low : low | this.higherBits(index);
  }

  /** Replaces each of the first `count` indexes by its value, a level at a time. */
  getEach(items: Int32Array, count: number): void {
    if (this.levels.length === 1) {
      const { firstChunks, firstWidth } = this;
      for (let i = 0; i < count; i++) {
        items[i] = readBits(firstChunks, items[i] * firstWidth, firstWidth);
      }
      return;
    }
    if (pending.length < 2 * count) pending = new Int32Array(2 * count);
    const open = pending;
    for (let i = 0; i < count; i++) {
      open[2 * i] = i;
      open[2 * i + 1] = items[i];
      items[i] = 0;
    }
    for (let level = 0, shift = 0, left = count; left > 0; level++) {
      const { width, chunks, marks } = this.levels[level];
      let kept = 0;
      for (let i = 0; i < left; i++) {
        const item = open[2 * i];
        const at = open[2 * i + 1];
        items[item] |= readBits(chunks, at * width, width) << shift;
        if (marks === undefined) continue;
        open[2 * kept] = item;
        open[2 * kept + 1] = at;
        kept += readBits(marks.words, at, 1);
      }
      for (let i = 0; marks !== undefined && i < kept; i++) {
        open[2 * i + 1] = marks.rank(open[2 * i + 1]);
      }
      shift += width;
      left = kept;
    }
  }

  private higherBits(index: number): number {
    let value = 0;
    let { marks, width: shift } = this.levels[0];
    for (let level = 1, at = index; marks?.access(at); level++) {
      const { width, chunks, marks: next } = this.levels[level];
      at = marks.rank(at);
      value |= readBits(chunks, at * width, width) << shift;
      shift += width;
      marks = next;
    }
    return value;
  }
}
