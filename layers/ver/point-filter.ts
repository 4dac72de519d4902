import type { Block } from '../block.js';
import { REJECTED, type VersionFilter } from './ver-layer.js';

/** A filter with no shortcut for spans: it judges each tripleID. */
export class PointFilter implements VersionFilter {
  constructor(readonly verdict: (id: number) => number) {}

  count(start: number, end: number): number {
    let count = 0;
    for (let id = start; id < end; id++) if (this.verdict(id) !== REJECTED) count++;
    return count;
  }

  collect(start: number, end: number, block: Block, limit: number): number {
    let id = start;
    for (block.length = 0; id < end && block.length < limit; id++) {
      const verdict = this.verdict(id);
      if (verdict !== REJECTED) block.add(id, verdict);
    }
    return id;
  }
}
