import { TupleMap } from '../../../succinct/buffers/tuple-map.js';
import { groupStarts, sortedOrder } from '../../../succinct/sorting/counting-sort.js';
import type { Found, Rows } from './rows.js';

/** One column indexes `starts` directly if its range of keys is at most this many times the rows. */
const KEYS_PER_ROW = 16;
/** Or if it is this small in any case. */
const FEW_KEYS = 1 << 12;

/**
 * The build side of a hash join: rows, grouped by some of their columns. A group keeps the order of its
 * rows. Time: O(rows) to build, and O(1) to find a group.
 */
export class RowIndex {
  readonly rows: Rows;
  /** Where each group starts. */
  readonly starts: Int32Array;
  /** Numbers the groups. Without it, a group's number is its one key less `least`. */
  readonly groups: TupleMap | undefined = undefined;
  readonly least: number = 0;

  constructor(
    rows: Rows,
    readonly keyColumns: readonly number[],
  ) {
    const { length } = rows;
    if (keyColumns.length === 0) {
      this.rows = rows;
      this.starts = Int32Array.of(0, length);
      return;
    }
    const numbers = new Int32Array(length);
    const [least, most] = rangeOf(rows.view(keyColumns[0]));
    let count = most - least + 1;
    if (keyColumns.length === 1 && length > 0 && count <= KEYS_PER_ROW * length + FEW_KEYS) {
      const keys = rows.columns[keyColumns[0]];
      for (let row = 0; row < length; row++) numbers[row] = keys[row] - least;
      this.least = least;
    } else {
      this.groups = new TupleMap(keyColumns.length);
      this.groups.addRows(
        keyColumns.map((column) => rows.columns[column]),
        length,
        numbers,
      );
      count = this.groups.size;
    }
    this.starts = groupStarts(numbers, count);
    this.rows = rows.select(sortedOrder(numbers, this.starts));
  }

  get bytes(): number {
    return this.rows.bytes + this.starts.byteLength + 2 * (this.groups?.tuples.byteLength ?? 0);
  }

  /** Points `found` at the rows that agree with `wanted`, which has an entry for each column. */
  find(wanted: Int32Array, found: Found): void {
    const { groups, keyColumns, starts } = this;
    let group = 0;
    if (groups !== undefined) {
      for (let i = 0; i < keyColumns.length; i++) groups.key[i] = wanted[keyColumns[i]];
      group = groups.find();
    } else if (keyColumns.length > 0) group = wanted[keyColumns[0]] - this.least;
    const isThere = group >= 0 && group + 1 < starts.length;
    found.rows = this.rows;
    found.at = isThere ? starts[group] : 0;
    found.end = isThere ? starts[group + 1] : 0;
  }
}

function rangeOf(keys: Int32Array): [least: number, most: number] {
  let least = keys[0] ?? 0;
  let most = least;
  for (let row = 1; row < keys.length; row++) {
    if (keys[row] < least) least = keys[row];
    if (keys[row] > most) most = keys[row];
  }
  return [least, most];
}
