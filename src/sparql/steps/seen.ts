import { IntList } from '../../../succinct/buffers/int-list.js';
import { ListInterner } from '../../../succinct/buffers/list-interner.js';
import { type Outcome, ROW, type Run, type Step } from '../../query/join/step.js';
import { NO_VERSION } from '../../query/join/version-sets.js';
import { MemoryAccount } from './binder.js';

const BYTES_PER_KEY = 32;

/** The versions at which each tuple of integers has been met. */
export class Seen {
  /** The caller fills this in. */
  readonly key: Int32Array;
  private keys = new ListInterner();
  private readonly sets = new IntList();
  private readonly account: MemoryAccount;

  constructor(
    private readonly run: Run,
    width: number,
  ) {
    this.key = new Int32Array(width);
    this.account = new MemoryAccount(run, 'its distinct rows');
  }

  clear(): void {
    if (this.sets.length > 0) this.keys = new ListInterner();
    this.sets.length = 0;
    this.account.clear();
  }

  /** Notes `key` at these versions, and returns those of them that are new for it. */
  add(set: number): number {
    const { key, sets, run } = this;
    const index = this.keys.intern(key, 0, key.length);
    if (index === sets.length) {
      this.account.spend(BYTES_PER_KEY + 8 * key.length);
      sets.push(set);
      return set;
    }
    const added = run.sets.subtract(set, sets.items[index]);
    sets.items[index] = run.sets.unite(sets.items[index], added);
    return added;
  }
}

export class DistinctStep implements Step {
  private readonly seen: Seen;
  /** The set of the input's last row, which this step overwrites. */
  private inputSet = NO_VERSION;

  constructor(
    private readonly run: Run,
    private readonly input: Step,
    private readonly registers: readonly number[],
    private readonly setRegister: number,
  ) {
    this.seen = new Seen(run, registers.length);
  }

  open(): void {
    this.seen.clear();
    this.inputSet = this.run.row[this.setRegister];
    this.input.open();
  }

  next(): Outcome {
    const { row } = this.run;
    const { registers, setRegister, seen } = this;
    do {
      row[setRegister] = this.inputSet;
      const outcome = this.input.next();
      this.inputSet = row[setRegister];
      if (outcome !== ROW) return outcome;
      for (let i = 0; i < registers.length; i++) seen.key[i] = row[registers[i]];
      row[setRegister] = seen.add(this.inputSet);
    } while (row[setRegister] === NO_VERSION);
    return ROW;
  }
}
