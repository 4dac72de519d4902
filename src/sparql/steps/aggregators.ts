/** Each aggregate of a query keeps its state for all groups, in numbered **cells**. */

import { NONE } from '../../../layers/dictionary/layout.js';
import { UNBOUND } from '../../query/join/rows.js';
import { NO_VERSION } from '../../query/join/version-sets.js';
import { type Batch } from '../batches/batch.js';
import { ACCUMULATORS, type Accumulator } from '../functions/aggregates.js';
import type { Aggregation } from '../plan/plan.js';
import type { Surroundings } from '../surroundings.js';
import { order } from '../values/compare.js';
import { Decimal } from '../values/decimal.js';
import { fromExact, integerOf } from '../values/numbers.js';
import { INTEGER, type Maybe } from '../values/value.js';
import type { MemoryAccount } from './memory.js';
import { VersionValues } from './version-values.js';

export interface Aggregator {
  /** Makes the cells from `first` to before `end` empty. They are the last cells from now on. */
  reset(first: number, end: number): void;
  /** `cells` has the cell of each row of the batch, or NONE. */
  add(batch: Batch, cells: Int32Array, weights: Float64Array | undefined): void;
  merge(into: number, from: number): void;
  result(cell: number): Maybe;
}

/** Makes the cells of a list from `first` to before `end` its last, and gives them a value. */
function refill<Item>(list: Item[], first: number, end: number, empty: Item): void {
  if (list.length > first) list.length = first;
  for (let cell = first; cell < end; cell++) list.push(empty);
}

class Counter implements Aggregator {
  private readonly counts: number[] = [];

  /** Only the rows that bind `register` count, unless it is NONE. */
  constructor(private readonly register: number) {}

  reset(first: number, end: number): void {
    refill(this.counts, first, end, 0);
  }

  add(batch: Batch, cells: Int32Array, weights: Float64Array | undefined): void {
    const { counts } = this;
    const column = this.register === NONE ? undefined : batch.terms(this.register);
    const { length } = batch;
    // Neighbouring rows mostly belong together, so they are added up before their cell is touched.
    for (let row = 0; row < length; ) {
      const cell = cells[row];
      let count = 0;
      for (; row < length && cells[row] === cell; row++) {
        if (column === undefined || column[row] !== UNBOUND) {
          count += weights === undefined ? 1 : weights[row];
        }
      }
      if (cell !== NONE) counts[cell] += count;
    }
  }

  merge(into: number, from: number): void {
    this.counts[into] += this.counts[from];
  }

  result(cell: number): Maybe {
    const count = this.counts[cell];
    return Number.isSafeInteger(count)
      ? integerOf(count)
      : fromExact(INTEGER, new Decimal(BigInt(count)));
  }
}

const BYTES_PER_ACCUMULATOR = 200;

class OfValues implements Aggregator {
  private readonly accumulators: (Accumulator | undefined)[] = [];
  private readonly register: number;

  constructor(
    private readonly around: Surroundings,
    private readonly aggregation: Aggregation,
    private readonly account: MemoryAccount,
  ) {
    this.register = around.registerOf(aggregation.argument);
  }

  reset(first: number, end: number): void {
    refill(this.accumulators, first, end, undefined);
  }

  add(batch: Batch, cells: Int32Array, weights: Float64Array | undefined): void {
    const { terms, run } = this.around;
    const column = batch.terms(this.register);
    const isSample = this.aggregation.name === 'sample';
    if (!isSample) terms.prefetch(column, batch.length);
    let bytes = 0;
    for (let row = 0; row < batch.length; run.fuel -= 2) {
      const [cell, id] = [cells[row], column[row]];
      let weight = 0;
      for (; row < batch.length && cells[row] === cell && column[row] === id; row++) {
        weight += weights === undefined ? 1 : weights[row];
      }
      if (cell === NONE || (isSample && this.accumulators[cell]?.result())) continue;
      if (this.accumulators[cell] === undefined) bytes += BYTES_PER_ACCUMULATOR;
      bytes += this.at(cell).add(terms.valueOf(id), weight);
    }
    this.account.spend(bytes);
  }

  merge(into: number, from: number): void {
    this.at(into).merge(this.at(from));
  }

  result(cell: number): Maybe {
    return this.at(cell).result();
  }

  private at(cell: number): Accumulator {
    const { name, separator } = this.aggregation;
    return (this.accumulators[cell] ??= ACCUMULATORS[name](separator));
  }
}

/** MIN, MAX, SAMPLE or COUNT DISTINCT of a fact, from the union of the rows' sets of versions. */
class OfVersions implements Aggregator {
  private readonly sets: number[] = [];
  private readonly results = new Map<number, Maybe>();
  private rises: boolean | undefined = undefined;

  constructor(
    private readonly around: Surroundings,
    private readonly name: string,
    private readonly setRegister: number,
    private readonly values: VersionValues,
  ) {}

  reset(first: number, end: number): void {
    refill(this.sets, first, end, NO_VERSION);
  }

  add(batch: Batch, cells: Int32Array): void {
    const { sets } = this;
    const { run } = this.around;
    const column = batch.sets(this.setRegister);
    for (let row = 0; row < batch.length; row++) {
      sets[cells[row]] = run.sets.unite(sets[cells[row]], column[row]);
    }
  }

  merge(into: number, from: number): void {
    this.sets[into] = this.around.run.sets.unite(this.sets[into], this.sets[from]);
  }

  result(cell: number): Maybe {
    const set = this.sets[cell];
    if (!this.results.has(set)) this.results.set(set, this.resultOf(set));
    return this.results.get(set);
  }

  private resultOf(set: number): Maybe {
    const { name, values } = this;
    const { run } = this.around;
    const turns = run.sets.turnsOf(set);
    if (set !== NO_VERSION && (this.rises ??= this.alwaysRises())) {
      if (name === 'count') return integerOf(run.sets.sizeOf(set));
      return values.valueAt(name === 'max' ? turns[turns.length - 1] - 1 : turns[0]);
    }
    const [ids, extreme] = [new Set([UNBOUND]), ACCUMULATORS[name]?.('')];
    for (let at = 0; at < turns.length; at += 2) {
      for (let version = turns[at]; version < turns[at + 1]; version++, run.fuel--) {
        if (extreme) extreme.add(values.valueAt(version), 1);
        else ids.add(values.idAt(version));
      }
    }
    return extreme ? extreme.result() : integerOf(ids.size - 1);
  }

  /** Whether each version has a value that is greater than the one before, as its index is. */
  private alwaysRises(): boolean {
    const { values } = this;
    for (let version = 0; version < values.count; version++) {
      const before = version > 0 ? values.valueAt(version - 1) : undefined;
      if (order(before, values.valueAt(version)) >= 0) return false;
    }
    return true;
  }
}

export function aggregatorOf(
  around: Surroundings,
  own: Aggregation,
  account: MemoryAccount,
): Aggregator {
  const { name, ofVersions } = own;
  if (ofVersions) {
    const values = new VersionValues(around, ofVersions.value);
    return new OfVersions(around, name, around.registerOf(ofVersions.set), values);
  }
  return name === 'count'
    ? new Counter(around.registerOf(own.argument))
    : new OfValues(around, own, account);
}
