/** Rows that are made once and joined with many: those of VALUES, and of a sub-select. */

import { IntList } from '../../../succinct/buffers/int-list.js';
import { ListInterner } from '../../../succinct/buffers/list-interner.js';
import { DONE, type Outcome, PAUSED, ROW, type Step, UNBOUND } from '../../query/join/step.js';
import { NO_VERSION } from '../../query/join/version-sets.js';
import type { Surroundings } from '../surroundings.js';
import { Binder } from './binder.js';

const BYTES_PER_ROW = 32;

/** The rows that have each key in some columns, as chains. */
interface Index {
  readonly columns: readonly number[];
  readonly keys: ListInterner;
  readonly firsts: IntList;
  readonly nexts: Int32Array;
}

/** A row is its cells, and then its set of versions. */
export class Table {
  readonly cells = new IntList();
  private readonly indexes = new Map<number, Index>();
  private readonly key: Int32Array;
  /** A bit mask of the columns that are never UNBOUND. Only the first 30 columns are used to find rows. */
  private complete: number;

  constructor(readonly width: number) {
    this.key = new Int32Array(width);
    this.complete = (1 << Math.min(30, width)) - 1;
  }

  get length(): number {
    return this.cells.length / (this.width + 1);
  }

  add(cellAt: (column: number) => number, set: number): void {
    for (let column = 0; column < this.width; column++) {
      const cell = cellAt(column);
      if (cell === UNBOUND && column < 30) this.complete &= ~(1 << column);
      this.cells.push(cell);
    }
    this.cells.push(set);
  }

  /** Undefined if none of the registers that are bound can narrow the search. */
  indexFor(row: Int32Array, registers: readonly number[]): Index | undefined {
    let mask = 0;
    for (let column = 0; column < Math.min(30, this.width); column++) {
      if (row[registers[column]] !== UNBOUND) mask |= 1 << column;
    }
    mask &= this.complete;
    if (mask !== 0 && !this.indexes.has(mask)) this.indexes.set(mask, this.makeIndex(mask));
    return this.indexes.get(mask);
  }

  /** The first row of a chain, or the length. */
  firstIn({ columns, keys, firsts }: Index, row: Int32Array, registers: readonly number[]): number {
    for (let i = 0; i < columns.length; i++) this.key[i] = row[registers[columns[i]]];
    const chain = keys.find(this.key, 0, columns.length);
    return chain < 0 ? this.length : firsts.items[chain];
  }

  private makeIndex(mask: number): Index {
    const { key, length, width } = this;
    const columns = [...key.keys()].filter((column) => column < 30 && mask & (1 << column));
    const index = {
      columns,
      keys: new ListInterner(),
      firsts: new IntList(),
      nexts: new Int32Array(length),
    };
    for (let at = length - 1; at >= 0; at--) {
      for (let i = 0; i < columns.length; i++) {
        key[i] = this.cells.items[at * (width + 1) + columns[i]];
      }
      const chain = index.keys.intern(key, 0, columns.length);
      if (chain === index.firsts.length) index.firsts.push(length);
      index.nexts[at] = index.firsts.items[chain];
      index.firsts.items[chain] = at;
    }
    return index;
  }
}

/** The step that fills a table. It has its own registers, and runs once for each value of `graphRegister`. */
export interface TableSource {
  readonly step: Step;
  readonly registers: readonly number[];
  readonly setRegister: number;
  readonly graphRegister: number;
}

export class TableStep implements Step {
  private readonly binder: Binder;
  private readonly tables = new Map<number, Table>();
  private table: Table;
  private filling: TableSource | undefined = undefined;
  private index: Index | undefined = undefined;
  private at = 0;
  private outer = NO_VERSION;

  constructor(
    private readonly around: Surroundings,
    private readonly source: Table | TableSource,
    private readonly registers: readonly number[],
    private readonly setRegister: number,
  ) {
    this.binder = new Binder(around);
    this.table = source instanceof Table ? source : new Table(0);
  }

  open(): void {
    const { source } = this;
    const { row } = this.around.run;
    this.binder.forget();
    this.outer = row[this.setRegister];
    if (!(source instanceof Table)) {
      const known = this.tables.get(row[source.graphRegister]);
      this.table = known ?? new Table(this.registers.length);
      this.filling = known ? undefined : source;
    }
    if (this.filling) this.filling.step.open();
    else this.seek();
  }

  next(): Outcome {
    if (this.filling && !this.fill(this.filling)) return PAUSED;
    const { binder, registers, table, index } = this;
    const { run } = this.around;
    const cells = table.cells.items;
    for (binder.undo(); this.at < table.length; binder.undo()) {
      if (--run.fuel < 0) return PAUSED;
      const first = this.at * (registers.length + 1);
      this.at = index ? index.nexts[this.at] : this.at + 1;
      let column = 0;
      while (column < registers.length && binder.bind(registers[column], cells[first + column])) {
        column++;
      }
      if (column < registers.length) continue;
      run.row[this.setRegister] = run.sets.intersect(this.outer, cells[first + column]);
      if (run.row[this.setRegister] !== NO_VERSION) return ROW;
    }
    run.row[this.setRegister] = this.outer;
    return DONE;
  }

  /** Returns false if the source has paused. */
  private fill({ step, registers, setRegister, graphRegister }: TableSource): boolean {
    const { run } = this.around;
    const cellAt = (column: number): number => run.row[registers[column]];
    for (let outcome = step.next(); outcome !== DONE; outcome = step.next()) {
      if (outcome === PAUSED) return false;
      run.spend(BYTES_PER_ROW + 12 * registers.length, 'the rows of a sub-select');
      this.table.add(cellAt, run.row[setRegister]);
    }
    this.tables.set(run.row[graphRegister], this.table);
    this.filling = undefined;
    this.seek();
    return true;
  }

  private seek(): void {
    const { row } = this.around.run;
    this.index = this.table.indexFor(row, this.registers);
    this.at = this.index ? this.table.firstIn(this.index, row, this.registers) : 0;
  }
}
