/** Runs the stages of `Archive.join` as nested loops over one row of registers. */

import { NONE } from '../../../layers/dictionary/layout.js';
import { leapfrogOf } from './leapfrog.js';
import type { Binding } from './matches.js';
import { bindingOf } from './pattern-reader.js';
import type { JoinPlan } from './plan.js';
import { UNBOUND } from './rows.js';
import type { Run } from './run.js';
import { ALL_VERSIONS, NO_VERSION } from './version-sets.js';

export class NestedLoops {
  /** For each depth, the row before its stage. The last is the join's row. */
  private readonly rows: Int32Array[];
  private readonly stages: (Binding | undefined)[] = [];
  private depth = NONE;
  private hasStarted = false;

  constructor(
    readonly run: Run,
    private readonly plan: JoinPlan,
  ) {
    const { variables, versionVariables, registers, stages } = plan;
    const start = new Int32Array(registers).fill(UNBOUND);
    start.fill(ALL_VERSIONS, variables.length, variables.length + versionVariables.length);
    this.rows = [start, ...stages.map(() => start.slice())];
  }

  get row(): Int32Array {
    return this.rows[this.rows.length - 1];
  }

  /** Moves to the next row. False at the end. */
  next(): boolean {
    const last = this.rows.length - 2;
    if (!this.hasStarted) {
      this.hasStarted = true;
      if (last < 0) return true;
      this.enter();
    }
    while (this.depth >= 0) {
      const stage = this.stages[this.depth] as Binding;
      const { found } = stage.reader;
      if (found.at < found.end) {
        if (!this.bind(stage)) continue;
        if (this.depth === last) return true;
        this.enter();
      } else if (found.hasMore) stage.reader.more();
      else this.depth--;
    }
    return false;
  }

  private enter(): void {
    const { registers, reader } = (this.stages[++this.depth] ??= this.stageAt(this.depth));
    const row = this.rows[this.depth];
    for (let i = 0; i < registers.length; i++) reader.keys[i] = row[registers[i]] ?? UNBOUND;
    reader.seek();
  }

  private stageAt(depth: number): Binding {
    const { parts, variables, rowsIn } = this.plan.stages[depth];
    const atoms = parts.map((part) => this.plan.atoms[part]);
    return variables
      ? leapfrogOf(this.run, atoms, variables)
      : bindingOf(this.run, atoms[0], atoms[0].registers, rowsIn);
  }

  /** Takes the stage's next match. False if it holds at none of the row's versions. */
  private bind({ reader: { found }, terms, sets }: Binding): boolean {
    const [before, row] = [this.rows[this.depth], this.rows[this.depth + 1]];
    const { columns } = found.rows;
    const at = found.at++;
    for (let i = 0; i < row.length; i++) row[i] = before[i];
    for (const { column, register } of terms) row[register] = columns[column][at];
    for (const { column, register } of sets) {
      row[register] = this.run.sets.intersect(row[register], columns[column][at]);
      if (row[register] === NO_VERSION) return false;
    }
    return true;
  }
}
