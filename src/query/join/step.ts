/**
 * How joins and SPARQL run. A query has one **row** of integer **registers**: one for each variable,
 * and one for each set of versions. A **step** extends the row that it finds, in each way that it can.
 * So a series of steps is a nest of loops, and no row is ever copied.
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
/** The run has used its fuel. A step passes this on, and goes on where it was when it is called again. */
export const PAUSED = 2;
export type Outcome = typeof DONE | typeof ROW | typeof PAUSED;

export interface Step {
  /** Starts again, from the row as it is now. */
  open(): void;
  /** With DONE, the row is again as `open` found it. */
  next(): Outcome;
}

/** What the steps of one running query share. */
export class Run {
  row = new Int32Array(0);
  /** How many equal rows this one stands for, where they are only counted. */
  weight = 1;
  /** Roughly the steps that may be taken before a pause. */
  fuel = 0;
  readonly sets: VersionSets;
  private readonly registers: number[] = [];
  /** What `spend` has counted. */
  bytes = 0;

  constructor(
    readonly store: Store,
    readonly maxBytes = Number.POSITIVE_INFINITY,
  ) {
    this.sets = new VersionSets(store, (bytes) => this.spend(bytes, 'its sets of versions'));
  }

  /** Only before `start`. */
  newRegister(value = UNBOUND): number {
    return this.registers.push(value) - 1;
  }

  start(step: Step): void {
    this.row = Int32Array.from(this.registers);
    step.open();
  }

  /** Counts memory that `what` takes, or with a negative number gives back. */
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
    // No step at all gives the row once.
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
