import { bitLength } from '../buffers/words.js';

const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

/**
 * Sorts rows by the first column, then by the second, and so on. The columns hold integers from -1 up.
 * Returns the order, or undefined if the rows are already sorted. Time: O(rows) for every 11 bits of a
 * column's range.
 */
export function orderOfRows(columns: readonly Int32Array[]): Int32Array | undefined {
  if (ascend(columns)) return undefined;
  const { length } = columns[0];
  let order = new Int32Array(length);
  let sorted = new Int32Array(length);
  for (let row = 0; row < length; row++) order[row] = row;
  const starts = new Int32Array(DIGITS + 1);
  for (const [index, column] of columns.toReversed().entries()) {
    if (index === 0 && ascend([column])) continue;
    let most = 0;
    for (let row = 0; row < length; row++) most = Math.max(most, column[row] + 1);
    for (let shift = 0; shift < bitLength(most); shift += DIGIT_BITS) {
      starts.fill(0);
      for (let row = 0; row < length; row++) {
        starts[(((column[row] + 1) >>> shift) & (DIGITS - 1)) + 1]++;
      }
      for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
      for (let i = 0; i < length; i++) {
        sorted[starts[((column[order[i]] + 1) >>> shift) & (DIGITS - 1)]++] = order[i];
      }
      [order, sorted] = [sorted, order];
    }
  }
  return order;
}

function ascend(columns: readonly Int32Array[]): boolean {
  for (let row = 1, length = columns[0]?.length ?? 0; row < length; row++) {
    let step = 0;
    for (let i = 0; step === 0 && i < columns.length; i++) {
      step = columns[i][row] - columns[i][row - 1];
    }
    if (step < 0) return false;
  }
  return true;
}
