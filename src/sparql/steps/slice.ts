import { floorIndex } from '../../../succinct/integers/int-sequence.js';
import { ALL_VERSIONS, NO_VERSION } from '../../query/join/version-sets.js';
import { Batch } from '../batches/batch.js';
import type { Step } from '../batches/step.js';
import type { Surroundings } from '../surroundings.js';
import type { CountedSets } from '../values/counted-sets.js';

interface Page {
  readonly offset: number;
  readonly limit: number;
}

/** Counts rows, with one count for each range of versions that have had the same rows so far. */
class Counter {
  /** The versions that can take more rows. */
  unfilled: number;
  /** `starts` has the first version of each range, and then the number of versions. */
  private readonly starts: number[];
  private readonly counts = [0];

  constructor(
    private readonly sets: CountedSets,
    private readonly page: Page,
  ) {
    this.unfilled = page.limit > 0 ? ALL_VERSIONS : NO_VERSION;
    this.starts = [0, sets.sizeOf(ALL_VERSIONS)];
  }

  /** Counts a row at these versions, and returns those at which it is on the page. */
  count(versions: number): number {
    const { sets } = this;
    const set = sets.intersect(versions, this.unfilled);
    if (set === ALL_VERSIONS && this.counts.length === 1) return this.countIn(0, set);
    const turns = sets.turnsOf(set);
    let given = NO_VERSION;
    for (let i = 0; i < turns.length; i += 2) {
      for (let at = this.split(turns[i]), end = this.split(turns[i + 1]); at < end; at++) {
        given = sets.unite(
          given,
          this.countIn(at, sets.range(this.starts[at], this.starts[at + 1])),
        );
      }
    }
    return given;
  }

  private countIn(range: number, set: number): number {
    const { offset, limit } = this.page;
    const count = ++this.counts[range];
    if (count >= offset + limit) this.unfilled = this.sets.subtract(this.unfilled, set);
    return count > offset ? set : NO_VERSION;
  }

  /** Returns the index of the range that starts at a version, and splits a range there if necessary. */
  private split(version: number): number {
    const { starts, counts } = this;
    const at = floorIndex(starts, version);
    if (starts[at] === version) return at;
    starts.splice(at + 1, 0, version);
    counts.splice(at + 1, 0, counts[at]);
    return at + 1;
  }
}

/** OFFSET and LIMIT, at each version. The rows of its body must have no weights. */
export class SliceStep implements Step {
  private readonly output = new Batch();

  constructor(
    private readonly around: Surroundings,
    private readonly body: Step,
    private readonly page: Page,
    private readonly setRegister: number,
  ) {}

  *run(input: Batch): Iterable<Batch> {
    const counter = new Counter(this.around.run.sets, this.page);
    if (counter.unfilled === NO_VERSION) return;
    for (const batch of this.body.run(input)) {
      yield this.select(batch, counter);
      if (counter.unfilled === NO_VERSION) return;
    }
  }

  private select(batch: Batch, counter: Counter): Batch {
    const { output, setRegister } = this;
    const origins = output.start(batch, batch.length);
    const [given, sets] = [
      batch.sets(setRegister),
      setRegister < 0 ? undefined : output.write(setRegister),
    ];
    for (let row = 0; row < batch.length && counter.unfilled !== NO_VERSION; row++) {
      const set = counter.count(given[row]);
      if (set === NO_VERSION) continue;
      if (sets) sets[output.length] = set;
      origins[output.length++] = row;
    }
    return output;
  }
}
