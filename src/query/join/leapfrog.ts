/**
 * Leapfrog triejoin (Veldhuizen, 2014), for patterns that form a cycle. It binds one variable at a time,
 * to the keys that all patterns with that variable agree on. After the patterns' matches are sorted, its
 * time is within a logarithmic factor of the largest answer that patterns of those sizes can have.
 */

import type { Place } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import type { Atom } from './atom.js';
import { gallop, MatchTable } from './match-table.js';
import { DONE, type Outcome, PAUSED, ROW, type Run, type Step, UNBOUND } from './step.js';
import { NO_VERSION } from './version-sets.js';

/** One column of one atom's table, and the rows of it that agree with the variables before. */
interface TrieCursor {
  readonly column: Int32Array;
  /**
   * An index into `bounds`. The pair there is this column's range of rows, and the next pair is the range
   * that it passes to the next column.
   */
  readonly bounds: number;
  position: number;
}

export class Leapfrog implements Step {
  /** The cursors of each variable. */
  private levels: TrieCursor[][] | undefined = undefined;
  /**
   * For each atom that has a set of versions: its column of sets, and the index in `bounds` of its matching
   * row.
   */
  private readonly leaves: { sets: Int32Array; bounds: number; register: number }[] = [];
  private bounds = new Int32Array(0);
  private outer = new Int32Array(0);
  private depth = 0;

  /** `variables` are registers, in the order of binding. Every wildcard of the atoms must be among them. */
  constructor(
    private readonly run: Run,
    private readonly atoms: readonly Atom[],
    private readonly variables: readonly number[],
  ) {}

  open(): void {
    this.levels ??= this.makeLevels();
    this.outer.set(this.run.row);
    this.enter(0);
  }

  next(): Outcome {
    const { run, variables, outer } = this;
    while (this.depth >= 0) {
      if (--run.fuel < 0) return PAUSED;
      if (!this.advance()) {
        run.row[variables[this.depth]] = outer[variables[this.depth]];
        this.depth--;
      } else if (this.depth + 1 < variables.length) this.enter(this.depth + 1);
      else if (this.narrowSets()) return ROW;
    }
    for (const { register } of this.leaves) run.row[register] = outer[register];
    return DONE;
  }

  private makeLevels(): TrieCursor[][] {
    const { run, variables } = this;
    const levels = variables.map((): TrieCursor[] => []);
    const bounds: number[] = [];
    for (const atom of this.atoms) {
      const own = variables.filter((register) => atom.registers.includes(register));
      const places = own.map((register) => atom.registers.indexOf(register) as Place);
      const table = new MatchTable(run, atom, places);
      bounds.push(0, table.length);
      own.forEach((register, i) => {
        levels[variables.indexOf(register)].push({
          column: table.columns[places[i]],
          bounds: bounds.length - 2,
          position: 0,
        });
        bounds.push(0, 0);
      });
      if (atom.version === NONE) {
        this.leaves.push({
          sets: table.sets,
          bounds: bounds.length - 2,
          register: atom.setRegister,
        });
      }
    }
    this.bounds = Int32Array.from(bounds);
    this.outer = new Int32Array(run.row.length);
    return levels;
  }

  private enter(depth: number): void {
    this.depth = depth;
    for (const cursor of (this.levels as TrieCursor[][])[depth]) {
      cursor.position = this.bounds[cursor.bounds];
    }
  }

  /** Binds the variable at `depth` to the next key that all its cursors have. */
  private advance(): boolean {
    const { bounds, depth } = this;
    const cursors = (this.levels as TrieCursor[][])[depth];
    const given = this.outer[this.variables[depth]];
    let key = given;
    for (
      let i = 0, agreeing = 0;
      agreeing < cursors.length;
      i = i + 1 < cursors.length ? i + 1 : 0
    ) {
      const cursor = cursors[i];
      const end = bounds[cursor.bounds + 1];
      cursor.position = gallop(cursor.column, cursor.position, end, key);
      if (cursor.position === end) return false;
      if (cursor.column[cursor.position] === key) agreeing++;
      else if (given !== UNBOUND) return false;
      else {
        key = cursor.column[cursor.position];
        agreeing = 1;
      }
    }
    for (const cursor of cursors) {
      bounds[cursor.bounds + 2] = cursor.position;
      cursor.position = gallop(
        cursor.column,
        cursor.position + 1,
        bounds[cursor.bounds + 1],
        key + 1,
      );
      bounds[cursor.bounds + 3] = cursor.position;
    }
    this.run.row[this.variables[depth]] = key;
    return true;
  }

  private narrowSets(): boolean {
    const { row, sets } = this.run;
    for (const { register } of this.leaves) row[register] = this.outer[register];
    for (const leaf of this.leaves) {
      row[leaf.register] = sets.intersect(row[leaf.register], leaf.sets[this.bounds[leaf.bounds]]);
      if (row[leaf.register] === NO_VERSION) return false;
    }
    return true;
  }
}
