/** The 8 × 8 leaves of all trees, in order. Their ones, in that order, are the tripleIDs. */
import { type ByteReader, type ByteWriter, check } from '../../../succinct/buffers/bytes.js';
import { intAt } from '../../../succinct/buffers/lazy.js';
import { type IntLists, rankByUse } from '../../../succinct/buffers/list-interner.js';
import { popcount } from '../../../succinct/buffers/words.js';
import { Dac, writeDac } from '../../../succinct/integers/dac.js';
import { bisect } from '../../../succinct/integers/int-sequence.js';
import { Offsets, writeOffsets } from '../../../succinct/integers/offsets.js';
import { LEAVES_PER_SUM } from './geometry.js';

/** `patterns` are the distinct pairs of words, and `numbers` says which each leaf has. */
export function writeLeaves(out: ByteWriter, patterns: IntLists, numbers: Int32Array): void {
  const vocabulary = rankByUse(patterns, numbers).items;
  const sums = new Int32Array(Math.ceil(numbers.length / LEAVES_PER_SUM));
  for (let leaf = 0, sum = 0; leaf < numbers.length; leaf++) {
    if (leaf % LEAVES_PER_SUM === 0) sums[leaf / LEAVES_PER_SUM] = sum;
    sum += popcount(vocabulary[2 * numbers[leaf]]) + popcount(vocabulary[2 * numbers[leaf] + 1]);
  }
  out.array(vocabulary);
  writeDac(out, numbers);
  writeOffsets(out, sums);
}

/** A cursor: after a move, the fields describe the leaf that it stands on. */
export class Leaves {
  readonly count: number;
  leaf = -1;
  /** Rows 0 to 3, and rows 4 to 7. */
  upper = 0;
  lower = 0;
  /** The leaf's tripleIDs. */
  start = 0;
  end = 0;
  private readonly vocabulary: Int32Array;
  private readonly numbers: Dac;
  private readonly sums: Offsets;

  constructor(from: ByteReader, triples: number) {
    this.vocabulary = from.lazyArray(Int32Array);
    this.numbers = new Dac(from);
    this.sums = new Offsets(from);
    this.count = this.numbers.length;
    const summed = this.sums.length === Math.ceil(this.count / LEAVES_PER_SUM);
    check(summed && triples <= 64 * this.count, 'leaves are missing');
  }

  /** Whether a leaf has a one under either mask. Most leaves fail this test, which saves a call of `moveTo`. */
  overlaps(leaf: number, upperMask: number, lowerMask: number): boolean {
    const at = 2 * this.numbers.get(leaf);
    return (
      ((intAt(this.vocabulary, at) & upperMask) | (intAt(this.vocabulary, at + 1) & lowerMask)) !==
      0
    );
  }

  moveTo(leaf: number): void {
    check(leaf >= 0 && leaf < this.count, 'a tree has an unknown leaf');
    const first = leaf - (leaf % LEAVES_PER_SUM);
    if (this.leaf > leaf || this.leaf < first - 1) this.moveBefore(first / LEAVES_PER_SUM);
    while (this.leaf < leaf) this.step();
  }

  moveToTriple(id: number): void {
    const nextSum = (((this.leaf + 1) / LEAVES_PER_SUM) | 0) + 1;
    if (id < this.start || (nextSum < this.sums.length && id >= this.sums.get(nextSum))) {
      this.moveBefore(bisect(this.sums, 1, this.sums.length, id + 1) - 1);
    }
    for (let steps = 0; id >= this.end; steps++) {
      check(steps < LEAVES_PER_SUM, 'a triple is in no leaf');
      this.step();
    }
  }

  private moveBefore(sum: number): void {
    this.leaf = sum * LEAVES_PER_SUM - 1;
    this.end = this.sums.get(sum);
    this.step();
  }

  private step(): void {
    const at = 2 * this.numbers.get(++this.leaf);
    this.upper = intAt(this.vocabulary, at);
    this.lower = intAt(this.vocabulary, at + 1);
    this.start = this.end;
    this.end += popcount(this.upper) + popcount(this.lower);
  }
}
