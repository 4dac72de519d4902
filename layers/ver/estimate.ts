/** The sizes of `tpv` and `vpt`, worked out from counts, without encoding either. */
import type { BitCounts } from '../../succinct/bits/bitsequence.js';
import { type BitsName, estimateBits } from '../../succinct/bits/registry.js';
import type { TripleHistories } from './ver-layer.js';

/** The matrix of triples × versions that both store. */
export interface MatrixCounts {
  readonly triples: number;
  readonly versions: number;
  readonly ones: number;
  /** Runs of ones along the versions of each triple, and along the triples of each version. */
  readonly runsInTriples: number;
  readonly runsInVersions: number;
}

export function estimateMatrix(layer: 'tpv' | 'vpt', bits: BitsName, counts: MatrixCounts): number {
  const { triples, versions, ones } = counts;
  if (layer === 'vpt') {
    return estimateBits(bits, { length: triples * versions, ones, runs: counts.runsInTriples });
  }
  const average: BitCounts = {
    length: triples,
    ones: ones / versions,
    runs: counts.runsInVersions / versions,
  };
  return versions * (16 + estimateBits(bits, average));
}

export function countMatrix({ versions, turns, numbers }: TripleHistories): MatrixCounts {
  const { items, starts } = turns;
  let ones = 0;
  let runsInTriples = 0;
  let runsInVersions = 0;
  for (let id = 0, next = 0; id < numbers.length; id = next) {
    while (next < numbers.length && numbers[next] === numbers[id]) next++;
    const end = starts[numbers[id] + 1];
    let above = id > 0 ? starts[numbers[id - 1]] : 0;
    const aboveEnd = id > 0 ? starts[numbers[id - 1] + 1] : 0;
    for (let i = starts[numbers[id]]; i < end; i += 2) {
      const last = i + 1 < end ? items[i + 1] : versions;
      ones += (last - items[i]) * (next - id);
      runsInTriples += next - id;
      // A run starts in each version that has this triple and not the one before it.
      runsInVersions += last - items[i];
      for (; above < aboveEnd && items[above] < last; above += 2) {
        const aboveLast = above + 1 < aboveEnd ? items[above + 1] : versions;
        runsInVersions -= Math.max(0, Math.min(last, aboveLast) - Math.max(items[i], items[above]));
        if (aboveLast > last) break;
      }
    }
  }
  return { triples: numbers.length, versions, ones, runsInTriples, runsInVersions };
}
