/** A read-only list of integers from 0 to 2^31 - 1. */
export interface IntSequence {
  readonly length: number;
  get(index: number): number;
  /** Copies `count` items from `start` on to the front of `out`; faster than `get` on each. */
  read(start: number, count: number, out: Int32Array): void;
  /** The first index of an ascending range whose item is at least `value`, or `end`. */
  lowerBound(start: number, end: number, value: number): number;
}

/** `lowerBound` by bisection, for whatever has a cheap `get`. */
export function bisect(
  items: { get(index: number): number },
  start: number,
  end: number,
  value: number,
): number {
  let low = start;
  for (let count = (end - start) | 0; count > 0; ) {
    const half = count >> 1;
    // All ones if the item is too small. A branch here would be mispredicted half the time.
    const below = -Number(items.get(low + half) < value) | 0;
    low += (count - half) & below;
    count = half;
  }
  return low;
}

/** The last index of an ascending array whose item is at most `value`; -1 if there is none. */
export function floorIndex(items: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (items[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
