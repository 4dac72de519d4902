import { NONE } from '../../layers/dictionary/layout.js';
import type { Queries } from '../query/queries.js';
import type { Batch } from './batches/batch.js';
import type { ArchiveValues } from './values/archive-values.js';
import type { Run } from './values/counted-sets.js';
import { TermTable } from './values/term-table.js';
import { typed, type Value } from './values/value.js';

/** What the expressions and steps of one running query share. */
export class Surroundings {
  readonly terms: TermTable;
  /** The nodes of `BNODE("label")`, which are valid for one solution. The code that starts one clears this. */
  readonly labelled = new Map<string, Value>();
  private readonly registers = new Map<string, number>();
  private registerCount = 0;
  private readonly started = Date.now();
  private madeNow: Value | undefined = undefined;

  /** `checkTime` throws if the query has been stopped, or has used its time. */
  constructor(
    readonly queries: Queries,
    readonly run: Run,
    values: ArchiveValues,
    readonly base: string,
    readonly checkTime: () => void,
  ) {
    this.terms = new TermTable(queries, run, values);
  }

  get now(): Value {
    return (this.madeNow ??= typed(new Date(this.started).toISOString(), 'dateTime'));
  }

  /** The register of a variable or a set. No name gives NONE. */
  readonly registerOf = (name: string | undefined): number => {
    if (name === undefined) return NONE;
    let register = this.registers.get(name);
    if (register === undefined) this.registers.set(name, (register = this.newRegister()));
    return register;
  };

  /** A register's column, with its computed values numbered so that they can be compared and looked up. */
  identified(batch: Batch, register: number): Int32Array {
    const column = batch.terms(register);
    this.terms.identifyAll(column, batch.length);
    return column;
  }

  newRegister(): number {
    return this.registerCount++;
  }
}
