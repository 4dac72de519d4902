/**
 * Steps work on **batches** of up to 1,024 rows. A batch has a column of integers for each
 * **register**, of which there are two kinds:
 *
 * - A variable's register holds a term's dictionary key (see `Store.identityOf`), or UNBOUND.
 * - A set register holds a set of versions (see `VersionSets`). The row stands for one row at each of them.
 *
 * A row may also have a **weight**: the number of equal rows that it stands for.
 *
 * A step writes only the columns that it binds, and notes which row of its input each row came from. The
 * other columns are gathered from the input when a later step asks for them.
 */

import { BLOCK_ROWS } from '../../../layers/block.js';
import { FEW_ROWS, UNBOUND } from '../../query/join/rows.js';
import { ALL_VERSIONS } from '../../query/join/version-sets.js';

export const BATCH_ROWS = BLOCK_ROWS;

const ALL_UNBOUND = new Int32Array(BATCH_ROWS).fill(UNBOUND);
const ALL_SETS = new Int32Array(BATCH_ROWS).fill(ALL_VERSIONS);
const NO_ROWS = new Int32Array(0);

/** A search for one match for each row of a batch, such as that of EXISTS. */
export interface Test {
  /** Holds the row of that batch which a row descends from. */
  readonly register: number;
  /** For each row of that batch, 1 once it needs no more matches. */
  readonly settled: Uint8Array;
}

export function isAllBound(column: Int32Array, count: number): boolean {
  for (let row = 0; row < count; row++) if (column[row] === UNBOUND) return false;
  return true;
}

function roomFor(rows: number): number {
  if (rows <= FEW_ROWS) return FEW_ROWS;
  return rows <= 8 * FEW_ROWS ? 8 * FEW_ROWS : BATCH_ROWS;
}

/** A step refills one batch. It is valid until the step is asked for the next. */
export class Batch {
  length = 0;
  /** For each row, the row of the input that it came from. */
  origins: Int32Array = NO_ROWS;
  /** The innermost test that these rows are part of. */
  test: Test | undefined = undefined;
  private input: Batch | undefined = undefined;
  /** Whether it has just the rows of its input, whose columns then serve as they are. */
  private isCopy = false;
  private room = 0;
  /** Counts the fillings. A column is up to date if its stamp is this one. */
  private stamp = 1;
  private readonly stamps: number[] = [];
  private readonly columns: (Int32Array | undefined)[] = [];
  private readonly buffers: (Int32Array | undefined)[] = [];
  private weightsStamp = 0;
  private knownWeights: Float64Array | undefined = undefined;
  private weightsBuffer: Float64Array | undefined = undefined;

  /** One row that binds nothing, with which a plan starts. */
  static unit(): Batch {
    const batch = new Batch();
    batch.start(undefined, 1);
    batch.length = 1;
    return batch;
  }

  /** Empties the batch, and makes room for `rows`. Returns `origins`, for the caller to fill in. */
  start(input: Batch | undefined, rows: number): Int32Array {
    this.input = input;
    this.test = input?.test;
    this.length = 0;
    this.isCopy = false;
    this.stamp++;
    this.room = Math.max(this.room, roomFor(rows));
    if (this.origins.length < this.room) this.origins = new Int32Array(this.room);
    return this.origins;
  }

  /** Makes this batch the rows of `input`. */
  copy(input: Batch): this {
    const origins = this.start(input, input.length);
    for (let row = 0; row < input.length; row++) origins[row] = row;
    this.length = input.length;
    this.isCopy = true;
    return this;
  }

  /** The same, with each row's number in a register, by which the rows that descend from it are known. */
  copyNumbered(input: Batch, register: number): this {
    this.copy(input).write(register).set(this.origins);
    return this;
  }

  /** Returns a register's column, for the caller to fill in. */
  write(register: number): Int32Array {
    let buffer = this.buffers[register];
    if (buffer === undefined || buffer.length < this.room) {
      buffer = this.buffers[register] = new Int32Array(this.room);
    }
    this.stamps[register] = this.stamp;
    return (this.columns[register] = buffer);
  }

  /** Returns the weights, for the caller to fill in. */
  writeWeights(): Float64Array {
    if (this.weightsBuffer === undefined || this.weightsBuffer.length < this.room) {
      this.weightsBuffer = new Float64Array(this.room);
    }
    this.weightsStamp = this.stamp;
    return (this.knownWeights = this.weightsBuffer);
  }

  /** Makes each row stand for one row. */
  dropWeights(): void {
    this.weightsStamp = this.stamp;
    this.knownWeights = undefined;
  }

  terms(register: number): Int32Array {
    return this.columnOf(register) ?? ALL_UNBOUND;
  }

  /** A register that no step has narrowed has all versions, and so has NONE. */
  sets(register: number): Int32Array {
    return this.columnOf(register) ?? ALL_SETS;
  }

  /** Undefined if they are all 1. */
  weights(): Float64Array | undefined {
    if (this.weightsStamp === this.stamp) return this.knownWeights;
    const source = this.input?.weights();
    if (source === undefined || this.isCopy) return source;
    const { origins, length } = this;
    const weights = this.writeWeights();
    for (let row = 0; row < length; row++) weights[row] = source[origins[row]];
    return weights;
  }

  /** Undefined if no step has written the register. */
  columnOf(register: number): Int32Array | undefined {
    if (register < 0) return undefined;
    if (this.stamps[register] === this.stamp) return this.columns[register];
    const source = this.input?.columnOf(register);
    if (source === undefined || this.isCopy) {
      this.stamps[register] = this.stamp;
      return (this.columns[register] = source);
    }
    const { origins, length } = this;
    const column = this.write(register);
    for (let row = 0; row < length; row++) column[row] = source[origins[row]];
    return column;
  }
}

/** A step yields this empty batch when the query has used up its fuel. The steps around it pass it on. */
export const PAUSE = new Batch();
