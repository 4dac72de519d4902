/**
 * Where each of a few large groups of rows starts, such as the triples of each predicate. It replaces a
 * bitsequence that marks those rows: select is one read, and rank is a bisection between two hints, each
 * the group of every 2^k-th row. There are about four hints for each group.
 */
import { type ByteReader, type ByteWriter, check } from '../buffers/bytes.js';
import { bitLength } from '../buffers/words.js';
import { PackedInts, writePackedInts } from './packed-ints.js';

/** `starts` ascend, and end with the number of rows. */
export function writeGroupStarts(out: ByteWriter, starts: Int32Array): void {
  const groups = starts.length - 1;
  const shift = bitLength(Math.floor(starts[groups] / (4 * groups + 4)));
  const hints = new Int32Array((starts[groups] >> shift) + 2);
  for (let hint = 0, group = 0; hint < hints.length; hint++) {
    while (group + 1 < groups && starts[group + 1] <= hint * 2 ** shift) group++;
    hints[hint] = group;
  }
  out.uint(shift);
  writePackedInts(out, starts);
  writePackedInts(out, hints);
}

export class GroupStarts {
  private readonly shift: number;
  private readonly starts: PackedInts;
  private readonly hints: PackedInts;

  constructor(from: ByteReader, groups: number, rows: number) {
    this.shift = from.uint(31);
    this.starts = new PackedInts(from);
    this.hints = new PackedInts(from);
    const complete = this.starts.length === groups + 1 && this.starts.get(groups) === rows;
    check(complete, 'groups do not cover their rows');
  }

  /** Returns the first row of a group. For the group after the last, returns the number of rows. */
  startOf(group: number): number {
    return this.starts.get(group);
  }

  groupOf(row: number): number {
    const hint = row >> this.shift;
    const first = this.hints.get(hint);
    return this.starts.lowerBound(first + 1, this.hints.get(hint + 1) + 1, row + 1) - 1;
  }
}
