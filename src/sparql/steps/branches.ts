/**
 * The steps for UNION and OPTIONAL, and the step that tests whether a pattern has a match. Each
 * `setRegister` holds the versions that the row stands for. Outside a version variable, that set never
 * changes.
 */
import {
  DONE,
  type Outcome,
  PAUSED,
  ROW,
  type Run,
  type Step,
  UNBOUND,
} from '../../query/join/step.js';
import { NO_VERSION } from '../../query/join/version-sets.js';
import { Snapshot } from './binder.js';

export class UnionStep implements Step {
  private at = 0;

  constructor(private readonly branches: readonly Step[]) {}

  open(): void {
    this.at = 0;
    this.branches[0]?.open();
  }

  next(): Outcome {
    while (this.at < this.branches.length) {
      const outcome = this.branches[this.at].next();
      if (outcome !== DONE) return outcome;
      this.branches[++this.at]?.open();
    }
    return DONE;
  }
}

export class OptionalStep implements Step {
  private outer = NO_VERSION;
  private matched = NO_VERSION;
  private isRightDone = false;

  constructor(
    private readonly run: Run,
    private readonly right: Step,
    private readonly setRegister: number,
  ) {}

  open(): void {
    this.outer = this.run.row[this.setRegister];
    this.matched = NO_VERSION;
    this.isRightDone = false;
    this.right.open();
  }

  next(): Outcome {
    const { row, sets } = this.run;
    if (!this.isRightDone) {
      const outcome = this.right.next();
      if (outcome === ROW) this.matched = sets.unite(this.matched, row[this.setRegister]);
      if (outcome !== DONE) return outcome;
      this.isRightDone = true;
      row[this.setRegister] = sets.subtract(this.outer, this.matched);
      if (row[this.setRegister] !== NO_VERSION) return ROW;
    }
    row[this.setRegister] = this.outer;
    return DONE;
  }
}

/** What an ExistsStep does with the versions in which there is a match, and with the others. */
export interface Verdicts {
  /** The value that `register` gets in each case. Undefined drops those versions. */
  readonly ids: readonly [matched: number | undefined, unmatched: number | undefined];
  readonly register: number;
}

export class ExistsStep implements Step {
  private readonly snapshot: Snapshot;
  private outer = NO_VERSION;
  private matched = NO_VERSION;
  /** The next of the two verdicts; negative while matches are sought. */
  private verdict = 0;

  constructor(
    private readonly run: Run,
    private readonly pattern: Step,
    private readonly setRegister: number,
    private readonly verdicts: Verdicts,
  ) {
    this.snapshot = new Snapshot(run);
  }

  open(): void {
    this.snapshot.take();
    this.outer = this.run.row[this.setRegister];
    this.matched = NO_VERSION;
    this.verdict = -1;
    this.pattern.open();
  }

  next(): Outcome {
    const { row, sets } = this.run;
    const { ids, register } = this.verdicts;
    while (this.verdict < 0) {
      const outcome = this.pattern.next();
      if (outcome === PAUSED) return PAUSED;
      if (outcome === ROW) this.matched = sets.unite(this.matched, row[this.setRegister]);
      if (this.matched === this.outer) this.snapshot.restore();
      if (outcome === DONE || this.matched === this.outer) this.verdict = 0;
    }
    while (this.verdict < ids.length) {
      const id = ids[this.verdict];
      const set = this.verdict++ === 0 ? this.matched : sets.subtract(this.outer, this.matched);
      if (id === undefined || set === NO_VERSION) continue;
      row[this.setRegister] = set;
      row[register] = id;
      return ROW;
    }
    row[this.setRegister] = this.outer;
    row[register] = UNBOUND;
    return DONE;
  }
}
