/** From the turns of a history to ranges of versions. */
import type { TurnLists } from '../../layers/ver/ver-layer.js';

/** The first and the last version of a stretch, both included. */
export type VersionRange = [first: number, last: number];

/** The maximal ranges in which a row holds, cut to those `within` a range. */
export function rangesOf(turns: TurnLists, row: number, within: VersionRange): VersionRange[] {
  const { items } = turns.turns;
  const end = turns.starts.items[row + 1];
  let ranges: VersionRange[] | undefined;
  for (let i = turns.starts.items[row]; i < end && items[i] <= within[1]; i += 2) {
    const last = i + 1 < end ? Math.min(within[1], items[i + 1] - 1) : within[1];
    if (last < within[0]) continue;
    const range: VersionRange = [Math.max(within[0], items[i]), last];
    // Most rows have one range, and pushing to an empty array would allocate room for seventeen.
    if (ranges) ranges.push(range);
    else ranges = [range];
  }
  return ranges ?? [];
}
