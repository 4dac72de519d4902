/**
 * Leapfrog triejoin (Veldhuizen, 2014), for patterns that form a cycle. It binds one variable at a time,
 * to the keys that all patterns with that variable agree on. After the patterns' matches are sorted, its
 * time is within a logarithmic factor of the largest answer that patterns of those sizes can have.
 */

import { BLOCK_ROWS } from '../../../layers/block.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { orderOfRows } from '../../../succinct/sorting/radix-sort.js';
import type { Atom } from './atom.js';
import { type Binding, type Reader, SETS, setTargetsOf } from './matches.js';
import { PatternReader } from './pattern-reader.js';
import { Found, Rows, UNBOUND } from './rows.js';
import type { Run } from './run.js';

/** One column of one atom's sorted matches, and the rows of it that agree with the variables before. */
interface TrieCursor {
  readonly column: Int32Array;
  /**
   * An index into `bounds`. The pair there is this column's range of rows, and the next pair is the range
   * that it passes to the next column.
   */
  readonly bounds: number;
  position: number;
}

/** It finds rows with a column for each variable, and then one for each atom that has a set of versions. */
export class Leapfrog implements Reader {
  readonly found = new Found();
  /** The cursors of each variable. */
  private readonly levels: TrieCursor[][];
  /** For each atom that has sets: its column of them, and the index in `bounds` of its matching row. */
  private readonly leaves: { sets: Int32Array; bounds: number }[] = [];
  private readonly bounds: Int32Array;
  private readonly rows: Rows;
  readonly keys: Int32Array;
  /** For each variable down to `depth`, the key that it has now. */
  private readonly path: Int32Array;
  private depth = 0;

  constructor(
    private readonly run: Run,
    atoms: readonly Atom[],
    variables: readonly number[],
  ) {
    this.levels = variables.map(() => []);
    const bounds: number[] = [];
    for (const atom of atoms) {
      const own = variables.filter((register) => atom.registers.includes(register));
      const places = own.map((register) => atom.registers.indexOf(register));
      const matches = new PatternReader(run, atom, 0).all();
      const order = orderOfRows(places.map((place) => matches.view(place)));
      const { columns, length } = order ? matches.select(order) : matches;
      bounds.push(0, length);
      own.forEach((register, i) => {
        const cursor = { column: columns[places[i]], bounds: bounds.length - 2, position: 0 };
        this.levels[variables.indexOf(register)].push(cursor);
        bounds.push(0, 0);
      });
      if (atom.version === NONE) {
        this.leaves.push({ sets: columns[SETS], bounds: bounds.length - 2 });
      }
    }
    this.bounds = Int32Array.from(bounds);
    this.keys = new Int32Array(variables.length);
    this.path = new Int32Array(variables.length);
    this.rows = Rows.ofWidth(variables.length + this.leaves.length);
  }

  seek(): void {
    this.enter(0);
    this.found.clear(true);
  }

  more(): void {
    const { rows, run } = this;
    rows.length = 0;
    for (let turns = 0; this.depth >= 0 && turns < BLOCK_ROWS; turns++, run.fuel--) {
      if (!this.advance()) this.depth--;
      else if (this.depth + 1 < this.levels.length) this.enter(this.depth + 1);
      else this.addRow();
    }
    this.found.show(rows, this.depth >= 0);
  }

  private enter(depth: number): void {
    this.depth = depth;
    for (const cursor of this.levels[depth]) cursor.position = this.bounds[cursor.bounds];
  }

  /** Binds the variable at `depth` to the next key that all its cursors have. */
  private advance(): boolean {
    const { bounds, depth } = this;
    const cursors = this.levels[depth];
    const given = this.keys[depth];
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
    this.path[depth] = key;
    return true;
  }

  private addRow(): void {
    const { rows, path, leaves } = this;
    rows.reserve(1);
    for (let i = 0; i < path.length; i++) rows.columns[i][rows.length] = path[i];
    for (let i = 0; i < leaves.length; i++) {
      rows.columns[path.length + i][rows.length] = leaves[i].sets[this.bounds[leaves[i].bounds]];
    }
    rows.length++;
  }
}

/** The first row from `start` on whose key is at least `key`, in time O(log of the distance to it). */
function gallop(column: Int32Array, start: number, end: number, key: number): number {
  let low = start;
  let step = 1;
  for (; low + step <= end && column[low + step - 1] < key; step *= 2) low += step;
  for (let high = Math.min(end, low + step - 1); low < high; ) {
    const middle = (low + high) >> 1;
    if (column[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `variables` are registers, in the order of binding. Every wildcard of the atoms must be among them. */
export function leapfrogOf(
  run: Run,
  atoms: readonly Atom[],
  variables: readonly number[],
): Binding {
  return {
    reader: new Leapfrog(run, atoms, variables),
    registers: variables,
    terms: variables.map((register, column) => ({ column, register })),
    sets: atoms
      .filter(({ version }) => version === NONE)
      .flatMap((atom, i) => setTargetsOf(atom, variables.length + i)),
  };
}
