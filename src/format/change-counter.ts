/** Counts the triples that each version adds and removes, against its first parent. */

import type { Lineage } from './lineage.js';
import type { VersionChanges } from './version-table.js';

export class ChangeCounter implements VersionChanges {
  readonly added: Int32Array;
  readonly removed: Int32Array;
  /** Each version that does not follow the one stored before it, with its parent. */
  private readonly jumps: readonly (readonly [number, number])[];

  constructor(
    versions: number,
    private readonly parents: Lineage['parents'],
  ) {
    this.added = new Int32Array(versions);
    this.removed = new Int32Array(versions);
    this.jumps = Object.entries(parents).map(([child, parent]) => [+child, parent]);
  }

  /** Counts `weight` triples whose turns are from `start` to `end`. */
  add(turns: Int32Array, start: number, end: number, weight: number): void {
    const { added, removed, jumps, parents } = this;
    for (let i = start; i < end; i++) {
      if (jumps.length > 0 && turns[i] in parents) continue;
      ((i - start) & 1 ? removed : added)[turns[i]] += weight;
    }
    for (const [child, parent] of jumps) {
      let i = start;
      while (i < end && turns[i] <= parent) i++;
      const atParent = i;
      while (i < end && turns[i] <= child) i++;
      if ((i - atParent) & 1) ((atParent - start) & 1 ? removed : added)[child] += weight;
    }
  }
}
