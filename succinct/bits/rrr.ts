/**
 * RRR (Raman, Raman and Rao, 2002), with the 15-bit blocks of Claude and Navarro (2008).
 *
 * A block is its class, the number of its ones, in 4 bits, and its index among the blocks of that
 * class, in ⌈log2 C(15, class)⌉ bits. Every 2^shift-th block is a sample, with a rank
 * and a pointer, and select starts from the sample of every 512th one.
 *
 * Space: n H0 + (4 + about 32 / 2^shift) n / 15 bits. Rank: O(2^shift). Select: that, and a
 * bisection.
 */

import { type ByteReader, type ByteWriter, check } from '../buffers/bytes.js';
import { IntList } from '../buffers/int-list.js';
import { intAt } from '../buffers/lazy.js';
import {
  bitLength,
  MAX_INT,
  popcount,
  readBits,
  selectInWord,
  wordOf,
  wordsFor,
} from '../buffers/words.js';
import { BitWriter } from '../codes/bit-writer.js';
import { bisect } from '../integers/int-sequence.js';
import { Offsets, writeOffsets } from '../integers/offsets.js';
import { type BitCounts, type BitSource, type Bitsequence, layOut } from './bitsequence.js';

const BLOCK = 15;
const CLASSES_PER_WORD = 8;
const SAMPLE_SHIFT = 5;
const HINT_SHIFT = 9;

interface Tables {
  /**
   * All blocks, sorted by class and then by value; where each class starts; and each block's index in its
   * class.
   */
  readonly blocks: Uint16Array;
  readonly firsts: Uint16Array;
  readonly indexes: Uint16Array;
  /** For each byte, which holds two classes: the total width in bits of their two indexes. */
  readonly widths: Uint8Array;
}

let tables: Tables | undefined;

function makeTables(): Tables {
  const sizes = new Uint16Array(BLOCK + 1);
  const indexes = Uint16Array.from({ length: 1 << BLOCK }, (_, block) => sizes[popcount(block)]++);
  const firsts = new Uint16Array(BLOCK + 1);
  for (let ones = 1; ones <= BLOCK; ones++) firsts[ones] = firsts[ones - 1] + sizes[ones - 1];
  const blocks = new Uint16Array(1 << BLOCK);
  for (let block = 0; block < 1 << BLOCK; block++) {
    blocks[firsts[popcount(block)] + indexes[block]] = block;
  }
  const widthOf = (ones: number): number => bitLength(sizes[ones] - 1);
  const widths = Uint8Array.from(
    { length: 256 },
    (_, pair) => widthOf(pair >> 4) + widthOf(pair & 15),
  );
  return { blocks, firsts, indexes, widths };
}

/** Estimates the size in bytes from the number of blocks in which a run ends. Their classes are not known. */
export function estimateRrr({ length, runs }: BitCounts): number {
  return 80 + ((5 * length) / BLOCK + Math.min(length * 0.75, 7 * runs)) / 8;
}

export function writeRrr(out: ByteWriter, source: BitSource): void {
  const period = 1 << SAMPLE_SHIFT;
  tables ??= makeTables();
  const words = layOut(source);
  const blocks = Math.floor(source.length / BLOCK) + 1;
  const classes = new BitWriter(4 * blocks);
  const indexes = new BitWriter();
  const ranks = new Float64Array(Math.ceil(blocks / period));
  const pointers = new Float64Array(ranks.length);
  const hints = new IntList();
  let ones = 0;
  for (let sample = 0, block = 0; sample < ranks.length; sample++) {
    ranks[sample] = ones;
    pointers[sample] = indexes.length;
    for (const end = Math.min(blocks, block + period); block < end; block++) {
      const bits = readBits(words, block * BLOCK, BLOCK);
      const count = popcount(bits);
      classes.write(count, 4);
      indexes.write(tables.indexes[bits], tables.widths[count]);
      ones += count;
    }
    if (hints.length * 2 ** HINT_SHIFT < ones) hints.push(sample);
  }
  hints.push(ranks.length - 1);
  out.uint(source.length);
  out.uint(ones);
  out.uint(SAMPLE_SHIFT);
  out.array(classes.finish());
  out.array(indexes.finish());
  writeOffsets(out, ranks);
  writeOffsets(out, pointers);
  out.array(hints.view());
}

function sumOfClasses(word: number): number {
  return Math.imul((word & 0x0f0f0f0f) + ((word >>> 4) & 0x0f0f0f0f), 0x01010101) >>> 24;
}

export class RrrBits implements Bitsequence {
  readonly length: number;
  readonly ones: number;
  private readonly shift: number;
  private readonly hints: Int32Array;
  private readonly classes: Int32Array;
  private readonly indexes: Int32Array;
  private readonly ranks: Offsets;
  private readonly pointers: Offsets;
  private readonly tables: Tables;
  /** The number of ones between the sample and the block that `blockAt` last read. */
  private passed = 0;

  constructor(from: ByteReader) {
    this.length = from.uint();
    this.ones = from.uint(this.length);
    this.shift = from.uint(10);
    check(1 << this.shift >= CLASSES_PER_WORD, 'RRR has a wrong period');
    this.classes = from.lazyArray(Int32Array, wordsFor(4 * (blockOf(this.length) + 1)));
    this.indexes = from.lazyArray(Int32Array);
    this.ranks = new Offsets(from);
    this.pointers = new Offsets(from);
    this.hints = from.lazyArray(Int32Array);
    tables ??= makeTables();
    this.tables = tables;
  }

  access(position: number): boolean {
    const block = blockOf(position);
    return this.blockAt(block) << (position - block * BLOCK) < 0;
  }

  rank(position: number): number {
    const block = blockOf(position);
    const inBlock = popcount(this.blockAt(block) & ~(-1 >>> (position - block * BLOCK)));
    return this.ranks.get(block >>> this.shift) + this.passed + inBlock;
  }

  select(rank: number): number {
    if (!(rank < this.ones)) return this.length;
    const { classes } = this;
    const hint = wordOf(rank) >>> (HINT_SHIFT - 5);
    const sample =
      bisect(this.ranks, intAt(this.hints, hint) + 1, intAt(this.hints, hint + 1) + 1, rank + 1) -
      1;
    let left = (rank - this.ranks.get(sample)) | 0;
    let word = sample << (this.shift - 3);
    for (const last = word + (1 << (this.shift - 3)) - 1; word < last; word++) {
      const ones = sumOfClasses(intAt(classes, word));
      if (left < ones) break;
      left -= ones;
    }
    let block = word * CLASSES_PER_WORD;
    for (let rest = intAt(classes, word); rest !== 0 && left >= rest >>> 28; rest <<= 4, block++) {
      left -= rest >>> 28;
    }
    return block * BLOCK + selectInWord(this.blockAt(block), left);
  }

  nextOne(position: number): number {
    if (!(position < this.length)) return this.length;
    const block = blockOf(position);
    const rest = this.blockAt(block) << (position - block * BLOCK);
    return rest !== 0 ? position + Math.clz32(rest) : this.select(this.rank(position));
  }

  /** The block's bits, at the top of a word. */
  private blockAt(block: number): number {
    const { classes } = this;
    const { widths, blocks, firsts } = this.tables;
    const sample = block >>> this.shift;
    const last = block >>> 3;
    const shift = (block & 7) << 2;
    let passed = 0;
    let skipped = 0;
    for (let word = sample << (this.shift - 3); word <= last; word++) {
      const before = word < last ? intAt(classes, word) : intAt(classes, word) & ~(-1 >>> shift);
      passed += sumOfClasses(before);
      skipped +=
        widths[before >>> 24] +
        widths[(before >>> 16) & 255] +
        widths[(before >>> 8) & 255] +
        widths[before & 255];
    }
    this.passed = passed;
    const ones = (intAt(classes, last) << shift) >>> 28;
    const index = readBits(this.indexes, this.pointers.get(sample) + skipped, widths[ones]);
    return blocks[firsts[ones] + index] << (32 - BLOCK);
  }
}

function blockOf(position: number): number {
  return position <= MAX_INT ? ((position | 0) / BLOCK) | 0 : Math.floor(position / BLOCK);
}
