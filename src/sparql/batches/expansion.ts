/** The step that joins each row with any number of others. A `Finder` says which. */

import type { Targets } from '../../query/join/matches.js';
import { copy, FEW_ROWS, type Found, type Rows, UNBOUND } from '../../query/join/rows.js';
import { NO_VERSION } from '../../query/join/version-sets.js';
import type { Run } from '../values/counted-sets.js';
import { BATCH_ROWS, Batch, PAUSE } from './batch.js';
import { Ranges } from './ranges.js';
import type { Step } from './step.js';

export interface Finder {
  readonly found: Found;
  /** Comes before the `seek`s for the rows of a batch. */
  open(input: Batch): void;
  /** Does the work of all those `seek`s at once, and returns true; if it can. */
  findAll?(input: Batch, ranges: Ranges): boolean;
  seek(row: number): void;
  /** Replaces the rows at hand with the next, which may be none. It does a bounded amount of work. */
  more(): void;
}

interface WeighedTargets extends Targets {
  readonly hasWeights?: boolean;
}

/** In a test, a row is checked after this many matches, and again each time that their number has doubled. */
const FIRST_CHECK = 4;
/** For each row of a batch, the found row that it gets. */
const PICKS = new Int32Array(BATCH_ROWS);

export class Expansion implements Step {
  private readonly output = new Batch();
  /** The terms, and then the sets: their columns in the found rows, and in the output. */
  private readonly sources: readonly number[];
  private readonly columns: Int32Array[] = [];
  private weights: Float64Array | undefined = undefined;
  private readonly ranges = new Ranges();
  /** Batches start small, as the first rows may be all that is wanted. */
  private limit = FEW_ROWS;
  /** The row of the input that is being joined. */
  private row = 0;
  private matches = 0;
  private nextCheck = 0;

  constructor(
    private readonly context: Run,
    private readonly finder: Finder,
    private readonly targets: WeighedTargets,
    private readonly most = context.store.batchRows,
  ) {
    this.sources = [...targets.terms, ...targets.sets].map(({ column }) => column);
  }

  *run(input: Batch): Iterable<Batch> {
    const { context, finder, output } = this;
    finder.open(input);
    finder.found.clear();
    const hasRanges =
      finder.findAll?.(input, this.ranges) === true && !(input.test && this.hasLongRange(input));
    this.row = hasRanges ? 0 : -1;
    while (this.row < input.length) {
      this.begin(input);
      // A pause does not end a batch, so the batches depend on the rows alone.
      if (hasRanges) this.fillFromRanges(input.length);
      while (hasRanges ? context.fuel < 0 : !this.fill(input)) yield PAUSE;
      if (output.length === this.limit) this.limit = Math.min(8 * this.limit, BATCH_ROWS);
      context.fuel -= output.length;
      this.combine(input);
      if (output.length > 0) yield output;
    }
  }

  private begin(input: Batch): void {
    const { output, columns, targets } = this;
    this.limit = Math.min(Math.max(this.limit, input.length), this.most);
    output.start(input, this.limit);
    let at = 0;
    for (const { register } of targets.terms) columns[at++] = output.write(register);
    for (const { register } of targets.sets) {
      // Two targets may narrow one register, so each gets a column of its own at first.
      if (!(columns[at]?.length >= this.limit)) columns[at] = new Int32Array(this.limit);
      output.write(register);
      at++;
    }
    if (targets.hasWeights) this.weights = output.writeWeights();
  }

  private hasLongRange({ length }: Batch): boolean {
    const { starts, ends } = this.ranges;
    for (let row = 0; row < length; row++) if (ends[row] - starts[row] > FIRST_CHECK) return true;
    return false;
  }

  private fillFromRanges(count: number): void {
    const { output, limit } = this;
    const { rows, starts, ends } = this.ranges;
    const { origins } = output;
    let { row } = this;
    let length = 0;
    for (; row < count; row++) {
      let at = starts[row];
      for (const end = ends[row]; at < end && length < limit; at++) {
        origins[length] = row;
        PICKS[length++] = at;
      }
      starts[row] = at;
      if (at < ends[row]) break;
    }
    this.context.fuel -= row - this.row;
    this.row = row;
    output.length = length;
    this.pick(rows, length);
  }

  private pick(rows: Rows, count: number): void {
    const { sources, columns, weights } = this;
    for (let target = 0; target < sources.length; target++) {
      const source = rows.columns[sources[target]];
      const column = columns[target];
      for (let i = 0; i < count; i++) column[i] = source[PICKS[i]];
    }
    const source = rows.weights;
    for (let i = 0; weights !== undefined && i < count; i++) {
      weights[i] = source ? source[PICKS[i]] : 1;
    }
  }

  /** Returns true once the batch is ready, and false if the fuel has run out. */
  private fill(input: Batch): boolean {
    const { context, finder, output, limit } = this;
    const { found } = finder;
    const { test } = input;
    const tested = test && input.terms(test.register);
    if (test && tested && this.row >= 0 && test.settled[tested[this.row]] === 1) found.clear();
    while (output.length < limit) {
      if (found.at < found.end) {
        const count = Math.min(found.end - found.at, limit - output.length);
        if (test === undefined) this.take(count);
        else if (this.matches < this.nextCheck) {
          this.take(Math.min(count, this.nextCheck - this.matches));
        } else {
          this.nextCheck *= 2;
          break;
        }
      } else if (context.fuel < 0) return false;
      else if (found.hasMore) finder.more();
      else if (++this.row === input.length) break;
      else if (!(test && tested && test.settled[tested[this.row]] === 1)) {
        context.fuel--;
        this.matches = 0;
        this.nextCheck = FIRST_CHECK;
        finder.seek(this.row);
      }
    }
    return true;
  }

  private take(count: number): void {
    const { output, sources, columns, weights, row } = this;
    const { found } = this.finder;
    const { rows, at } = found;
    const { origins, length } = output;
    if (count > 64) origins.fill(row, length, length + count);
    else for (let i = 0; i < count; i++) origins[length + i] = row;
    for (let target = 0; target < sources.length; target++) {
      copy(rows.columns[sources[target]], at, columns[target], length, count);
    }
    if (weights !== undefined) {
      const source = rows.weights;
      for (let i = 0; i < count; i++) weights[length + i] = source ? source[at + i] : 1;
    }
    output.length += count;
    found.at += count;
    this.matches += count;
  }

  /** Combines the found rows with those of the input. */
  private combine(input: Batch): void {
    const { output, columns, targets, weights } = this;
    const { origins, length } = output;
    targets.terms.forEach(({ register }, target) => {
      const given = input.columnOf(register);
      const column = columns[target];
      for (let row = 0; given !== undefined && row < length; row++) {
        if (column[row] === UNBOUND) column[row] = given[origins[row]];
      }
    });
    const factors = weights && input.weights();
    if (weights && factors) {
      for (let row = 0; row < length; row++) weights[row] *= factors[origins[row]];
    }
    if (targets.sets.length > 0) this.narrowSets(input);
  }

  private narrowSets(input: Batch): void {
    const { output, columns, targets, weights } = this;
    const { origins, length } = output;
    const { sets } = this.context;
    const narrowed = targets.sets.map(({ register }) => {
      const [given, column] = [input.sets(register), output.write(register)];
      for (let row = 0; row < length; row++) column[row] = given[origins[row]];
      return column;
    });
    targets.sets.forEach(({ shift }, i) => {
      const [column, found] = [narrowed[i], columns[targets.terms.length + i]];
      for (let row = 0; row < length; row++) {
        column[row] = sets.intersect(column[row], sets.shift(found[row], -shift));
      }
    });
    const moved = [origins, ...columns.slice(0, targets.terms.length), ...new Set(narrowed)];
    let kept = 0;
    for (let row = 0; row < length; row++) {
      let holds = true;
      for (let i = 0; i < narrowed.length; i++) holds &&= narrowed[i][row] !== NO_VERSION;
      if (!holds) continue;
      for (let i = 0; kept < row && i < moved.length; i++) moved[i][kept] = moved[i][row];
      if (weights) weights[kept] = weights[row];
      kept++;
    }
    output.length = kept;
  }
}
