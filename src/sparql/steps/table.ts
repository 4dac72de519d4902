/** Hash joins with rows in memory: those of VALUES, and those that a body makes. */

import { TupleMap } from '../../../succinct/buffers/tuple-map.js';
import { RowIndex } from '../../query/join/row-index.js';
import { Found, Rows, UNBOUND } from '../../query/join/rows.js';
import { Batch, isAllBound } from '../batches/batch.js';
import { Expansion, type Finder } from '../batches/expansion.js';
import type { Ranges } from '../batches/ranges.js';
import type { Step } from '../batches/step.js';
import type { Op } from '../plan/plan.js';
import type { Surroundings } from '../surroundings.js';
import { MemoryAccount } from './memory.js';

const BYTES_PER_TABLE = 1000;
const BYTES_PER_CELL = 16;

class Table {
  /** By the columns that a row binds. */
  private indexes: Map<string, RowIndex[]> | undefined = undefined;

  /** `source` has the rows that are still to come. */
  constructor(
    readonly rows: Rows,
    public source?: Iterator<Batch>,
  ) {}

  /**
   * The indexes in which to find the rows that agree with some bound columns. UNBOUND agrees with any term,
   * so there is one index for each combination of these columns that rows bind.
   */
  indexesFor(bound: readonly number[], needsOverlap: boolean): RowIndex[] {
    const { rows } = this;
    const known = (this.indexes ??= new Map()).get(bound.join());
    if (known) return known;
    const partial = bound.filter((column) => rows.view(column).includes(UNBOUND));
    const indexes =
      partial.length === 0
        ? [new RowIndex(rows, bound)]
        : this.partition(partial).flatMap((own) => {
            const keys = bound.filter((column) => own.columns[column][0] !== UNBOUND);
            return keys.length === 0 && needsOverlap ? [] : new RowIndex(own, keys);
          });
    this.indexes.set(bound.join(), indexes);
    return indexes;
  }

  /** The rows, grouped by which of the columns they bind. */
  private partition(columns: readonly number[]): Rows[] {
    const { rows } = this;
    const kinds = new TupleMap(columns.length);
    const lists: number[][] = [];
    for (let row = 0; row < rows.length; row++) {
      for (let i = 0; i < columns.length; i++) {
        kinds.key[i] = Number(rows.columns[columns[i]][row] !== UNBOUND);
      }
      (lists[kinds.add()] ??= []).push(row);
    }
    return lists.map((list) => rows.select(Int32Array.from(list)));
  }
}

/** Gives the table for each row. */
interface Tables {
  open(input: Batch): void;
  tableAt(row: number): Table;
  /** Whether all rows get the same table. */
  readonly hasOne: boolean;
  /** Adds a batch to a table that has a source. */
  fill(table: Table): void;
}

/** A table for each binding of the parameters. It is filled only as far as it is read. */
class BodyTables implements Tables {
  private readonly account: MemoryAccount;
  private readonly parameters: readonly number[];
  private readonly registers: readonly number[];
  private readonly setRegister: number;
  private bindings: TupleMap;
  private tables: (Table | undefined)[] = [];
  private columns: readonly Int32Array[] = [];
  /** The binding of the newest table. */
  private newest = 0;
  readonly hasOne: boolean;

  constructor(
    private readonly around: Surroundings,
    private readonly body: Step,
    { parameters, variables, versions }: Op<'table'>,
  ) {
    this.account = new MemoryAccount(around.run, 'the rows of a sub-select or a join');
    this.parameters = parameters.map(around.registerOf);
    this.registers = variables.map(around.registerOf);
    this.setRegister = around.registerOf(versions?.inner);
    this.bindings = new TupleMap(parameters.length);
    this.hasOne = parameters.length === 0;
  }

  open(input: Batch): void {
    this.columns = this.parameters.map((register) => input.terms(register));
  }

  tableAt(row: number): Table {
    const { columns, bindings } = this;
    for (let i = 0; i < columns.length; i++) bindings.key[i] = columns[i][row];
    return this.tables[columns.length > 0 ? bindings.find() : 0] ?? this.start(row);
  }

  fill(table: Table): void {
    const { done, value: batch } = (table.source as Iterator<Batch>).next();
    if (done) table.source = undefined;
    if (done || batch.length === 0) return;
    const { rows } = table;
    const first = rows.length;
    const columns = this.registers.map((register) => this.around.identified(batch, register));
    this.account.spend(BYTES_PER_CELL * (columns.length + 3) * batch.length);
    rows.append([...columns, batch.sets(this.setRegister)], batch.length);
    const [weights, given] = [rows.weights as Float64Array, batch.weights()];
    for (let row = 0; row < batch.length; row++) weights[first + row] = given ? given[row] : 1;
  }

  private start(row: number): Table {
    const { columns, parameters } = this;
    // The body can run only once at a time, so a table that was left unfinished is lost.
    if (this.tables[this.newest]?.source) this.tables[this.newest] = undefined;
    if (!this.around.run.canSpend(BYTES_PER_TABLE)) {
      this.account.clear();
      [this.bindings, this.tables] = [new TupleMap(parameters.length), []];
    }
    this.account.spend(BYTES_PER_TABLE);
    this.around.run.fuel -= 32;
    const root = Batch.unit();
    parameters.forEach((register, i) => {
      root.write(register)[0] = this.bindings.key[i] = columns[i][row];
    });
    this.newest = this.bindings.add();
    const rows = Rows.ofWidth(this.registers.length + 1, true);
    return (this.tables[this.newest] = new Table(rows, this.body.run(root)[Symbol.iterator]()));
  }
}

class TableFinder implements Finder {
  readonly found = new Found();
  private columns: readonly Int32Array[] = [];
  /** The row's term for each column, and the columns at which it has one. */
  private readonly wanted: Int32Array;
  private bound: readonly number[] = [];
  private table: Table | undefined = undefined;
  /** The table's indexes for those columns, once they are known. */
  private indexes: readonly RowIndex[] | undefined = undefined;
  /** The next index; or, if no column is bound, the next row. */
  private next = 0;

  constructor(
    private readonly tables: Tables,
    private readonly registers: readonly number[],
    private readonly needsOverlap: boolean,
  ) {
    this.wanted = new Int32Array(registers.length).fill(UNBOUND);
  }

  open(input: Batch): void {
    this.tables.open(input);
    this.columns = this.registers.map((register) => input.terms(register));
  }

  findAll(input: Batch, ranges: Ranges): boolean {
    const { registers, tables } = this;
    const bound = [...registers.keys()].filter((column) => input.columnOf(registers[column]));
    const keys = bound.map((column) => this.columns[column]);
    if (
      !tables.hasOne ||
      keys.length === 0 ||
      !keys.every((own) => isAllBound(own, input.length))
    ) {
      return false;
    }
    const table = tables.tableAt(0);
    const indexes = table.source ? [] : table.indexesFor(bound, this.needsOverlap);
    if (indexes.length !== 1 || indexes[0].keyColumns.length < keys.length) return false;
    ranges.find(indexes[0], keys, input.length);
    return true;
  }

  seek(row: number): void {
    const { columns, wanted } = this;
    let isLikeLast = true;
    for (let i = 0; i < columns.length; i++) {
      if ((wanted[i] === UNBOUND) !== (columns[i][row] === UNBOUND)) isLikeLast = false;
      wanted[i] = columns[i][row];
    }
    if (!isLikeLast) this.bound = [...wanted.keys()].filter((column) => wanted[column] !== UNBOUND);
    const table = this.tables.tableAt(row);
    if (!isLikeLast || table !== this.table) this.indexes = undefined;
    this.table = table;
    this.next = 0;
    if (this.needsOverlap && this.bound.length === 0) this.found.clear();
    else this.more();
  }

  more(): void {
    const { found, bound } = this;
    const table = this.table as Table;
    if (table.source && (bound.length > 0 || this.next === table.rows.length)) {
      this.tables.fill(table);
    }
    if (bound.length === 0) {
      found.show(table.rows, table.source !== undefined);
      found.at = this.next;
      this.next = found.end;
    } else if (table.source) found.clear(true);
    else {
      const indexes = (this.indexes ??= table.indexesFor(bound, this.needsOverlap));
      found.clear(this.next + 1 < indexes.length);
      indexes[this.next++]?.find(this.wanted, found);
    }
  }
}

function targetsOf(registers: readonly number[]): { column: number; register: number }[] {
  return registers.map((register, column) => ({ column, register }));
}

export function tableStep(around: Surroundings, body: Step, op: Op<'table'>): Step {
  const registers = op.variables.map(around.registerOf);
  const finder = new TableFinder(new BodyTables(around, body, op), registers, op.needsOverlap);
  const outer = op.versions?.outer;
  const sets = outer
    ? [{ column: registers.length, register: around.registerOf(outer.set), shift: outer.shift }]
    : [];
  return new Expansion(around.run, finder, { terms: targetsOf(registers), sets, hasWeights: true });
}

/** Joins rows that have a column for each variable. `most` limits the rows of a batch. */
export function rowsStep(
  around: Surroundings,
  rows: Rows,
  variables: readonly string[],
  most?: number,
): Step {
  const registers = variables.map(around.registerOf);
  const table = new Table(rows);
  const tables = {
    hasOne: true,
    open: () => undefined,
    tableAt: () => table,
    fill: () => undefined,
  };
  const finder = new TableFinder(tables, registers, false);
  return new Expansion(around.run, finder, { terms: targetsOf(registers), sets: [] }, most);
}

export function valuesStep(
  around: Surroundings,
  { variables, rows: written }: Op<'values'>,
  most?: number,
): Step {
  const rows = Rows.ofWidth(variables.length);
  const columns = variables.map((_, i) =>
    Int32Array.from(written, (row) => (row[i] ? around.terms.idOfTerm(row[i]) : UNBOUND)),
  );
  rows.append(columns, written.length);
  return rowsStep(around, rows, variables, most);
}
