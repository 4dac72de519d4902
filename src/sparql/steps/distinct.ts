import { IntList } from '../../../succinct/buffers/int-list.js';
import { TupleMap } from '../../../succinct/buffers/tuple-map.js';
import { NO_VERSION } from '../../query/join/version-sets.js';
import { BATCH_ROWS, Batch } from '../batches/batch.js';
import type { Step } from '../batches/step.js';
import type { Surroundings } from '../surroundings.js';
import type { Run } from '../values/counted-sets.js';
import { MemoryAccount } from './memory.js';

const BYTES_PER_TUPLE = 24;
const NUMBERS = new Int32Array(BATCH_ROWS);

/** The versions at which each tuple of integers has been met. */
export class Seen {
  private tuples: TupleMap;
  private readonly sets = new IntList();
  private readonly account: MemoryAccount;

  constructor(
    private readonly run: Run,
    private readonly width: number,
  ) {
    this.tuples = new TupleMap(width);
    this.account = new MemoryAccount(run, 'its distinct rows');
  }

  clear(): void {
    if (this.sets.length > 0) this.tuples = new TupleMap(this.width);
    this.sets.length = 0;
    this.account.clear();
  }

  /**
   * Notes `count` rows of the columns, each at its set of versions. Returns for each row the versions that
   * are new for its tuple, in an array that the next call overwrites.
   */
  add(columns: readonly Int32Array[], versions: Int32Array, count: number): Int32Array {
    const { run, sets } = this;
    const before = sets.length;
    this.tuples.addRows(columns, count, NUMBERS);
    for (let row = 0; row < count; row++) {
      const tuple = NUMBERS[row];
      if (tuple === sets.length) {
        sets.push(versions[row]);
        NUMBERS[row] = versions[row];
      } else {
        NUMBERS[row] = run.sets.subtract(versions[row], sets.items[tuple]);
        sets.items[tuple] = run.sets.unite(sets.items[tuple], NUMBERS[row]);
      }
    }
    this.account.spend((BYTES_PER_TUPLE + 8 * this.width) * (sets.length - before));
    return NUMBERS;
  }
}

/** For each row of its input, it gives each binding of some registers once at each version. */
export class DistinctStep implements Step {
  private readonly numbered = new Batch();
  private readonly output = new Batch();
  /** Holds the row of the input. */
  private readonly origin: number;
  private seen: Seen | undefined = undefined;

  constructor(
    private readonly around: Surroundings,
    private readonly body: Step,
    private readonly registers: readonly number[],
    private readonly setRegister: number,
  ) {
    this.origin = around.newRegister();
  }

  *run(input: Batch): Iterable<Batch> {
    const { numbered, origin } = this;
    const registers = input.length > 1 ? [origin, ...this.registers] : this.registers;
    this.seen?.clear();
    const seen = (this.seen = new Seen(this.around.run, registers.length));
    for (const batch of this.body.run(numbered.copyNumbered(input, origin))) {
      if (batch.length === 0) yield batch;
      else {
        const columns = registers.map((register) => this.around.identified(batch, register));
        const added = seen.add(columns, batch.sets(this.setRegister), batch.length);
        yield this.select(batch, added, input.weights());
      }
    }
  }

  private select(batch: Batch, added: Int32Array, outerWeights: Float64Array | undefined): Batch {
    const { output, setRegister } = this;
    const origins = output.start(batch, batch.length);
    const sets = setRegister < 0 ? undefined : output.write(setRegister);
    for (let row = 0; row < batch.length; row++) {
      if (added[row] === NO_VERSION) continue;
      if (sets) sets[output.length] = added[row];
      origins[output.length++] = row;
    }
    if (outerWeights === undefined) output.dropWeights();
    else {
      const [weights, rows] = [output.writeWeights(), output.terms(this.origin)];
      for (let row = 0; row < output.length; row++) weights[row] = outerWeights[rows[row]];
    }
    return output;
  }
}
