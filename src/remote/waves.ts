/** A browser sends few requests to a host at once, so a round trip with many takes several waves. */

import type { ByteRange } from '../format/signposts.js';

/** Under HTTP/1.1. */
const AT_ONCE = 6;
/** What may be fetched in vain to save one wave. */
const WAVE_BYTES = 3 * 2 ** 17;

/** Joins sorted ranges across their smallest gaps, as long as that saves waves. */
export function inFewWaves(ranges: readonly ByteRange[]): ByteRange[] {
  const gapBefore = (i: number): number => ranges[i][0] - ranges[i - 1][1];
  const bySize = [...ranges.keys()].slice(1).sort((a, b) => gapBefore(a) - gapBefore(b));
  let closed = 0;
  for (let next = ranges.length % AT_ONCE || AT_ONCE; next < ranges.length; next += AT_ONCE) {
    const cost = bySize.slice(closed, next).reduce((sum, i) => sum + gapBefore(i), 0);
    if (cost > WAVE_BYTES) break;
    closed = next;
  }
  const joins = new Set(bySize.slice(0, closed));
  const joined: [number, number][] = [];
  ranges.forEach(([start, end], i) => {
    if (joins.has(i)) joined[joined.length - 1][1] = end;
    else joined.push([start, end]);
  });
  return joined;
}
