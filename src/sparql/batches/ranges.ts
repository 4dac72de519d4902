import type { RowIndex } from '../../query/join/row-index.js';
import { FEW_ROWS, Rows } from '../../query/join/rows.js';
import { BATCH_ROWS } from './batch.js';

const NO_ROWS = Rows.ofWidth(0);
const EMPTY: Int32Array = new Int32Array(0);

/** For each row of a batch, the rows that it joins with: those from its start to before its end. */
export class Ranges {
  rows = NO_ROWS;
  starts = EMPTY;
  ends = EMPTY;

  reserve(count: number): void {
    if (this.starts.length >= count) return;
    const room = count > FEW_ROWS ? BATCH_ROWS : FEW_ROWS;
    [this.starts, this.ends] = [new Int32Array(room), new Int32Array(room)];
  }

  /** Looks up `count` rows at once. `keys` has a column for each key column of the index, in their order. */
  find(
    { rows, groups, starts, least }: RowIndex,
    keys: readonly Int32Array[],
    count: number,
  ): void {
    this.reserve(count);
    this.rows = rows;
    const { starts: firsts, ends } = this;
    groups?.findRows(keys, count, firsts);
    const numbers = groups ? firsts : keys[0];
    for (let row = 0; row < count; row++) {
      const group = numbers[row] - least;
      const isThere = group >= 0 && group + 1 < starts.length;
      firsts[row] = isThere ? starts[group] : 0;
      ends[row] = isThere ? starts[group + 1] : 0;
    }
  }
}
