import { floorIndex } from '../../../succinct/integers/int-sequence.js';
import { DONE, type Outcome, ROW, type Run, type Step } from '../../query/join/step.js';
import { ALL_VERSIONS, NO_VERSION } from '../../query/join/version-sets.js';
import { Snapshot } from './binder.js';

/** OFFSET and LIMIT. It keeps one count for each range of versions that have had the same rows so far. */
export class SliceStep implements Step {
  private readonly snapshot: Snapshot;
  /**
   * `starts` has the first version of each range, and then the number of versions. `counts` has each
   * range's rows.
   */
  private starts: number[] = [];
  private counts: number[] = [];
  /** The versions that can take more rows. */
  private unfilled = NO_VERSION;
  private inputSet = NO_VERSION;

  constructor(
    private readonly run: Run,
    private readonly input: Step,
    private readonly page: { readonly offset: number; readonly limit: number },
    private readonly setRegister: number,
  ) {
    this.snapshot = new Snapshot(run);
  }

  open(): void {
    this.snapshot.take();
    this.starts = [0, this.run.store.versions.count];
    this.counts = [0];
    this.inputSet = this.run.row[this.setRegister];
    this.unfilled = this.page.limit > 0 ? this.inputSet : NO_VERSION;
    this.input.open();
  }

  next(): Outcome {
    const { row, sets } = this.run;
    while (this.unfilled !== NO_VERSION) {
      row[this.setRegister] = this.inputSet;
      const outcome = this.input.next();
      this.inputSet = row[this.setRegister];
      if (outcome !== ROW) return outcome;
      row[this.setRegister] = this.count(sets.intersect(this.inputSet, this.unfilled));
      if (row[this.setRegister] !== NO_VERSION) return ROW;
    }
    this.snapshot.restore();
    return DONE;
  }

  /** Counts a row at these versions, and returns those at which it is on the page. */
  private count(set: number): number {
    if (set === ALL_VERSIONS && this.counts.length === 1) return this.countIn(0, set);
    const { sets } = this.run;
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

  private countIn(stretch: number, set: number): number {
    const { offset, limit } = this.page;
    const count = ++this.counts[stretch];
    if (count >= offset + limit) this.unfilled = this.run.sets.subtract(this.unfilled, set);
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
