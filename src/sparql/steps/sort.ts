import { DONE, type Outcome, PAUSED, ROW, type Step, UNBOUND } from '../../query/join/step.js';
import type { Evaluate } from '../functions/expression.js';
import type { Surroundings } from '../surroundings.js';
import { order } from '../values/compare.js';
import type { Maybe, Value } from '../values/value.js';
import { MemoryAccount, Snapshot } from './binder.js';

export interface SortKey {
  readonly evaluate: Evaluate;
  readonly descending: boolean;
}

interface SortedRow {
  readonly keys: readonly Maybe[];
  /** The registers' numbers; or their values, where they were in slots. */
  readonly cells: readonly (number | Value)[];
}

const BYTES_PER_ENTRY = 120;
const BYTES_PER_VALUE = 160;
/**
 * If only the first rows are wanted, at least this many extra rows are gathered before the surplus is
 * dropped.
 */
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

/** ORDER BY, as a stable sort. It holds only about twice the `wanted` number of rows. */
export class SortStep implements Step {
  private readonly account: MemoryAccount;
  private readonly snapshot: Snapshot;
  private readonly slots: readonly number[];
  private entries: SortedRow[] = [];
  /** A row that does not come before this one is not wanted. */
  private last: SortedRow | undefined = undefined;
  /** The next entry to give; negative while they are gathered. */
  private at = -1;

  /** `registers` are all those that later steps need, including the registers of sets. */
  constructor(
    private readonly around: Surroundings,
    private readonly input: Step,
    private readonly keys: readonly SortKey[],
    private readonly registers: readonly number[],
    private readonly wanted: number,
  ) {
    this.account = new MemoryAccount(around.run, 'the rows that it sorts');
    this.snapshot = new Snapshot(around.run);
    this.slots = registers.map(() => around.terms.newSlot());
  }

  open(): void {
    this.snapshot.take();
    this.account.clear();
    this.entries = [];
    this.last = undefined;
    this.at = -1;
    this.input.open();
  }

  next(): Outcome {
    while (this.at < 0) {
      const outcome = this.input.next();
      if (outcome === PAUSED) return PAUSED;
      if (outcome === ROW) this.take();
      else {
        this.sort();
        this.at = 0;
      }
    }
    if (this.at === this.entries.length) {
      this.snapshot.restore();
      return DONE;
    }
    const { run, terms } = this.around;
    const { cells } = this.entries[this.at++];
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      run.row[this.registers[i]] =
        typeof cell === 'number' ? cell : terms.fill(this.slots[i], cell);
    }
    return ROW;
  }

  private take(): void {
    const { run, terms } = this.around;
    const first = this.keys[0].evaluate();
    if (this.last && order(first, this.last.keys[0]) * (this.keys[0].descending ? -1 : 1) > 0) {
      return;
    }
    const entry = {
      keys: this.keys.map((key, i) => (i === 0 ? first : key.evaluate())),
      cells: this.registers.map((register) =>
        run.row[register] < UNBOUND
          ? (terms.valueOf(run.row[register]) as Value)
          : run.row[register],
      ),
    };
    if (this.last && this.compare(entry, this.last) >= 0) return;
    this.account.spend(bytesOf(entry));
    if (this.entries.push(entry) < 2 * this.wanted + MIN_PRUNED) return;
    this.sort();
    for (const dropped of this.entries.splice(this.wanted)) this.account.spend(-bytesOf(dropped));
    this.last = this.entries.at(-1);
  }

  private sort(): void {
    let comparisons = 0;
    this.entries.sort((a, b) => {
      // A sort cannot pause, so it checks the time limit itself.
      if (++comparisons % COMPARISONS_PER_CHECK === 0) this.around.checkTime();
      return this.compare(a, b);
    });
  }

  private compare(a: SortedRow, b: SortedRow): number {
    const { keys } = this;
    for (let i = 0; i < keys.length; i++) {
      const difference = order(a.keys[i], b.keys[i]);
      if (difference !== 0) return keys[i].descending ? -difference : difference;
    }
    return 0;
  }
}
