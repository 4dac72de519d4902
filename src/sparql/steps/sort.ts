import { UNBOUND } from '../../query/join/rows.js';
import { Batch } from '../batches/batch.js';
import type { Step } from '../batches/step.js';
import type { Op } from '../plan/plan.js';
import type { Surroundings } from '../surroundings.js';
import { order } from '../values/compare.js';
import type { Maybe, Value } from '../values/value.js';
import { MemoryAccount } from './memory.js';

interface SortedRow {
  readonly keys: readonly Maybe[];
  /** The numbers of its terms; or their values, where they were in slots. */
  readonly cells: readonly (number | Value)[];
  readonly set: number;
  readonly weight: number;
}

const BYTES_PER_ENTRY = 120;
const BYTES_PER_VALUE = 160;
/** If only the first rows are wanted, at least this many more are gathered before the surplus is dropped. */
const MIN_PRUNED = 256;
const COMPARISONS_PER_CHECK = 1 << 16;

function bytesOf({ keys, cells }: SortedRow): number {
  let bytes = BYTES_PER_ENTRY + 8 * cells.length;
  for (const key of keys) bytes += key ? BYTES_PER_VALUE + 2 * key.text.length : 8;
  for (const cell of cells) {
    bytes += typeof cell === 'number' ? 0 : BYTES_PER_VALUE + 2 * cell.text.length;
  }
  return bytes;
}

/** ORDER BY, as a stable sort. It holds only about twice the wanted number of rows. */
export class SortStep implements Step {
  private readonly output = new Batch();
  private readonly account: MemoryAccount;
  private readonly registers: readonly number[];
  private readonly banks: readonly number[];
  /** For each key, 1 or -1. */
  private readonly signs: readonly number[];
  private entries: SortedRow[] = [];
  /** A row that does not come before this one is not wanted. */
  private last: SortedRow | undefined = undefined;

  constructor(
    private readonly around: Surroundings,
    private readonly body: Step,
    private readonly op: Op<'sort'>,
  ) {
    this.account = new MemoryAccount(around.run, 'the rows that it sorts');
    this.registers = op.variables.map(around.registerOf);
    this.banks = op.variables.map(() => around.terms.newBank());
    this.signs = op.keys.map(({ descending }) => (descending ? -1 : 1));
  }

  *run(input: Batch): Iterable<Batch> {
    this.account.clear();
    this.entries = [];
    this.last = undefined;
    for (const batch of this.body.run(input)) {
      if (batch.length === 0) yield batch;
      else this.take(batch);
    }
    this.sort();
    const { batchRows } = this.around.run.store;
    for (let first = 0; first < this.entries.length; first += batchRows) {
      yield this.give(input, this.entries.slice(first, first + batchRows));
    }
  }

  private take(batch: Batch): void {
    const { terms, registerOf, run } = this.around;
    const keys = this.op.keys.map(({ variable }) => batch.terms(registerOf(variable)));
    const columns = this.registers.map((register) => batch.terms(register));
    const [sets, weights] = [batch.sets(registerOf(this.op.set)), batch.weights()];
    // Most rows are dropped on their first key, once the first rows are known.
    for (const column of this.last ? [keys[0]] : keys) terms.prefetch(column, batch.length);
    run.fuel -= 4 * batch.length;
    for (let row = 0; row < batch.length; row++) {
      const first = terms.valueOf(keys[0][row]);
      const lead = this.last ? order(first, this.last.keys[0]) * this.signs[0] : -1;
      if (lead > 0 || (lead === 0 && keys.length === 1)) continue;
      this.add({
        keys: keys.map((column, i) => (i === 0 ? first : terms.valueOf(column[row]))),
        cells: columns.map((own) =>
          own[row] < UNBOUND ? (terms.valueOf(own[row]) as Value) : own[row],
        ),
        set: sets[row],
        weight: weights ? weights[row] : 1,
      });
    }
  }

  private add(entry: SortedRow): void {
    if (this.last && this.compare(entry, this.last) >= 0) return;
    this.account.spend(bytesOf(entry));
    if (this.entries.push(entry) < 2 * this.op.wanted + MIN_PRUNED) return;
    this.sort();
    this.last = this.entries.at(-1);
  }

  private give(input: Batch, entries: readonly SortedRow[]): Batch {
    const { output, banks } = this;
    const { terms, registerOf, run } = this.around;
    output.start(input, entries.length).fill(0);
    output.length = entries.length;
    this.registers.forEach((register, i) => {
      const column = output.write(register);
      for (let row = 0; row < entries.length; row++) {
        const cell = entries[row].cells[i];
        column[row] = typeof cell === 'number' ? cell : terms.fill(banks[i], row, cell);
      }
    });
    if (this.op.set !== undefined) {
      output.write(registerOf(this.op.set)).set(entries.map(({ set }) => set));
    }
    if (entries.some(({ weight }) => weight > 1)) {
      output.writeWeights().set(entries.map(({ weight }) => weight));
    }
    run.fuel -= entries.length;
    return output;
  }

  /** Sorts the entries, and drops those that are not wanted. */
  private sort(): void {
    let comparisons = 0;
    this.entries.sort((a, b) => {
      // A sort cannot pause, so it checks the time limit itself.
      if (++comparisons % COMPARISONS_PER_CHECK === 0) this.around.checkTime();
      return this.compare(a, b);
    });
    for (const dropped of this.entries.splice(this.op.wanted)) {
      this.account.spend(-bytesOf(dropped));
    }
  }

  private compare(a: SortedRow, b: SortedRow): number {
    const { signs } = this;
    for (let i = 0; i < signs.length; i++) {
      const difference = order(a.keys[i], b.keys[i]);
      if (difference !== 0) return signs[i] * difference;
    }
    return 0;
  }
}
