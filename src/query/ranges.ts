import type { IntList } from '../../succinct/int-list.js';

/** The first and the last version of a stretch, both included. */
export type VersionRange = [first: number, last: number];

/** Visits the maximal ranges of a history's turns, cut to the versions from `first` to `last`. */
export function forEachRange(
  turns: IntList,
  first: number,
  last: number,
  visit: (first: number, last: number) => void,
): void {
  const { items, length } = turns;
  for (let i = 0; i < length && items[i] <= last; i += 2) {
    const end = i + 1 < length ? Math.min(last, items[i + 1] - 1) : last;
    if (end >= first) visit(Math.max(first, items[i]), end);
  }
}

export function rangesOf(turns: IntList, first: number, last: number): VersionRange[] {
  const ranges: VersionRange[] = [];
  forEachRange(turns, first, last, (from, to) => ranges.push([from, to]));
  return ranges;
}
