/** Joins on IDs, depth first, a row at a time. No term is decoded here. */

import { Block } from '../../../layers/block.js';
import { TurnLists } from '../../../layers/ver/ver-layer.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import { forEachRange, type VersionRange } from '../ranges.js';
import type { Store } from '../store.js';
import type { JoinPlan } from './plan.js';
import { StepCursor } from './step-cursor.js';

export class Join {
  /** After `next`: the dictionary key of each variable. */
  readonly values: Int32Array;
  private readonly cursors: StepCursor[];
  /**
   * For each step with a version variable: first, last, first, last... of the versions still
   * possible.
   */
  private readonly possible: IntList[];
  /** For each step, the list of the step before it that has the same version variable. */
  private readonly narrowed: IntList[];
  private readonly results: IntList[];
  private readonly turns = new TurnLists();
  private triple: Block | undefined;
  private depth = 0;
  private started = false;

  constructor(
    private readonly store: Store,
    private readonly plan: JoinPlan,
  ) {
    this.values = new Int32Array(plan.variables.length);
    this.cursors = plan.steps.map((step) => new StepCursor(store, step, this.values, plan.mixed));
    this.possible = plan.steps.map(() => new IntList());
    const all = new IntList();
    all.push(0);
    all.push(store.versions.count - 1);
    this.results = plan.versionVariables.map(() => all);
    this.narrowed = plan.steps.map(({ versionVariable }, depth) => {
      if (versionVariable < 0) return all;
      const before = this.results[versionVariable];
      this.results[versionVariable] = this.possible[depth];
      return before;
    });
  }

  next(): boolean {
    const { cursors } = this;
    if (!this.started) {
      this.started = true;
      // As in SPARQL, no pattern at all has one, empty, solution.
      if (cursors.length === 0) return true;
      cursors[0].open();
    }
    while (this.depth >= 0 && cursors.length > 0) {
      if (!cursors[this.depth].next()) this.depth--;
      else if (this.plan.steps[this.depth].versionVariable < 0 || this.intersect(this.depth)) {
        if (this.depth === cursors.length - 1) return true;
        cursors[++this.depth].open();
      }
    }
    return false;
  }

  /** After `next`: the versions at which all patterns of a version variable hold. */
  rangesOf(versionVariable: number): VersionRange[] {
    const { items, length } = this.results[versionVariable];
    const ranges: VersionRange[] = [];
    for (let i = 0; i < length; i += 2) ranges.push([items[i], items[i + 1]]);
    return ranges;
  }

  /** Narrows a step's versions to its current triple's history; false if none is left. */
  private intersect(depth: number): boolean {
    this.triple ??= new Block();
    this.triple.ids[0] = this.cursors[depth].id;
    this.triple.length = 1;
    this.store.ver.readTurns(this.triple, this.turns);
    const { items, length } = this.narrowed[depth];
    const out = this.possible[depth];
    out.length = 0;
    let i = 0;
    forEachRange(this.turns, 0, [items[0], items[length - 1]], (first, last) => {
      for (; i < length && items[i] <= last; i += 2) {
        if (items[i + 1] >= first) {
          out.push(Math.max(first, items[i]));
          out.push(Math.min(last, items[i + 1]));
        }
        if (items[i + 1] > last) break;
      }
    });
    return out.length > 0;
  }
}
