/**
 * How joins and SPARQL run. A query has one **row** of integer **registers**: one for each variable,
 * and one for each set of versions. A **step** extends the current row in each way that it can. So a series
 * of steps is a nest of loops, and no row is ever copied.
 *
 * A variable's register holds a term's dictionary key (see `Store.identityOf`), or UNBOUND.
 */

import { formatBytes } from '../../common/units.js';
import { VrdfError } from '../../common/vrdf-error.js';
import type { Store } from '../store.js';
import { VersionSets } from './version-sets.js';

export const UNBOUND = -2;

export const DONE = 0;
export const ROW = 1;
/** The query has used up its fuel. A step passes this on, and resumes where it was when it is called again. */
export const PAUSED = 2;
export type Outcome = typeof DONE | typeof ROW | typeof PAUSED;

export interface Step {
  /** Starts again, from the row as it is now. */
  open(): void;
  /** When it returns DONE, the row is back to what it was at `open`. */
  next(): Outcome;
}

/** What the steps of one running query share. */
export class Run {
  row = new Int32Array(0);
  /** How many equal rows the current row stands for, where rows are only counted. */
  weight = 1;
  /** Roughly how much work may be done before a pause. Each call of a step costs one unit. */
  fuel = 0;
  readonly sets: VersionSets;
  private readonly registers: number[] = [];
  /** The memory that `spend` has counted. */
  bytes = 0;

  constructor(
    readonly store: Store,
    readonly maxBytes = Number.POSITIVE_INFINITY,
  ) {
    this.sets = new VersionSets(store, (bytes) => this.spend(bytes, 'its sets of versions'));
  }

  /** May be called only before `start`. */
  newRegister(value = UNBOUND): number {
    return this.registers.push(value) - 1;
  }

  start(step: Step): void {
    this.row = Int32Array.from(this.registers);
    step.open();
  }

  /** Counts memory that `what` takes, or frees if `bytes` is negative. Throws if the limit is exceeded. */
  spend(bytes: number, what: string): void {
    this.bytes += bytes;
    if (this.bytes <= this.maxBytes) return;
    throw new VrdfError(
      'LIMIT',
      `the query needs more than ${formatBytes(this.maxBytes)} of memory, for ${what}. Narrow it, or raise --memory.`,
    );
  }

  canSpend(bytes: number): boolean {
    return this.bytes + bytes <= this.maxBytes / 2;
  }
}

export class Pipeline implements Step {
  private depth = 0;

  constructor(
    private readonly run: Run,
    private readonly steps: readonly Step[],
  ) {}

  open(): void {
    this.depth = 0;
    this.steps[0]?.open();
  }

  next(): Outcome {
    const { run, steps } = this;
    const last = steps.length - 1;
    // An empty pipeline returns the row once.
    if (last < 0) return this.depth++ === 0 ? ROW : DONE;
    for (let { depth } = this; depth >= 0; ) {
      const outcome = --run.fuel < 0 ? PAUSED : steps[depth].next();
      if (outcome === DONE) depth--;
      else if (outcome === ROW && depth < last) steps[++depth].open();
      else {
        this.depth = depth;
        return outcome;
      }
    }
    this.depth = -1;
    return DONE;
  }
}
