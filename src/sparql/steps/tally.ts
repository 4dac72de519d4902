import { NONE } from '../../../layers/dictionary/layout.js';
import type { Atom } from '../../query/join/atom.js';
import { newMatches, SETS, setTargetsOf } from '../../query/join/matches.js';
import { bindingOf, type PatternReader } from '../../query/join/pattern-reader.js';
import { Found, type Rows, UNBOUND } from '../../query/join/rows.js';
import { NO_VERSION } from '../../query/join/version-sets.js';
import { rowAt } from '../../query/version-lookup.js';
import { Batch, PAUSE } from '../batches/batch.js';
import { Expansion, type Finder } from '../batches/expansion.js';
import { Ranges } from '../batches/ranges.js';
import { ReaderFinder } from '../batches/reader-finder.js';
import type { Step } from '../batches/step.js';
import type { Run } from '../values/counted-sets.js';

/** Whether the reader has been asked for all triples, so that the table of versions has the counts. */
function isEverything({ store }: Run, { pattern }: Atom, { keys }: PatternReader): boolean {
  const hasNoTerm =
    pattern.subject === NONE && pattern.predicate === NONE && pattern.object === NONE;
  return hasNoTerm && pattern.same === 0 && !store.graphs && keys.every((key) => key === UNBOUND);
}

/** At one version: keeps the rows that have a match. */
class CountStep implements Step {
  private readonly output = new Batch();
  private readonly ranges = new Ranges();

  constructor(
    private readonly context: Run,
    private readonly atom: Atom,
    private readonly matches: ReaderFinder<PatternReader>,
    private readonly counts: boolean,
  ) {}

  *run(input: Batch): Iterable<Batch> {
    const { context, matches, ranges } = this;
    matches.open(input);
    if (!matches.findAll(input, ranges)) {
      ranges.reserve(input.length);
      for (let row = 0; row < input.length; row++) {
        ranges.starts[row] = 0;
        ranges.ends[row] = this.countFor(row);
        if (context.fuel < 0) yield PAUSE;
      }
    }
    context.fuel -= input.length;
    yield this.select(input);
  }

  private countFor(row: number): number {
    const { context, atom, matches } = this;
    matches.seek(row);
    if (isEverything(context, atom, matches.reader)) {
      return rowAt(context.store.versions, atom.version).triples;
    }
    return matches.reader.count(!this.counts);
  }

  private select(input: Batch): Batch {
    const { output } = this;
    const { starts, ends } = this.ranges;
    const origins = output.start(input, input.length);
    let length = 0;
    for (let row = 0; row < input.length; row++) {
      origins[length] = row;
      length += Number(ends[row] > starts[row]);
    }
    output.length = length;
    if (!this.counts) return output;
    const [weights, given] = [output.writeWeights(), input.weights()];
    for (let at = 0; at < length; at++) weights[at] = ends[origins[at]] - starts[origins[at]];
    for (let at = 0; given !== undefined && at < length; at++) weights[at] *= given[origins[at]];
    return output;
  }
}

/** Over a set of versions: a row for each history among the matches, or one row for them all. */
class HistoryFinder implements Finder {
  readonly found = new Found();
  private readonly rows: Rows;
  /** By set of versions, the number of matches. */
  private readonly tallies = new Map<number, number>();
  private outerSets: Int32Array = new Int32Array(0);
  /** The versions that the row asks about, and that have had no match yet. */
  private missing = NO_VERSION;
  private matched = NO_VERSION;

  constructor(
    private readonly run: Run,
    private readonly atom: Atom,
    private readonly matches: ReaderFinder<PatternReader>,
    private readonly counts: boolean,
  ) {
    this.rows = newMatches(atom, 0, true);
  }

  open(input: Batch): void {
    this.matches.open(input);
    this.outerSets = input.sets(this.atom.setRegister);
  }

  seek(row: number): void {
    const { run, atom, matches, tallies } = this;
    matches.seek(row);
    this.missing = run.sets.shift(this.outerSets[row], atom.shift);
    this.matched = NO_VERSION;
    if (tallies.size > 0) tallies.clear();
    if (isEverything(run, atom, matches.reader)) {
      for (const { index, triples } of run.store.versions.rows) {
        if (triples > 0) tallies.set(run.sets.only(index), triples);
      }
      this.finish();
    } else this.gather();
  }

  more(): void {
    this.matches.more();
    this.gather();
  }

  private gather(): void {
    const { run, tallies, counts } = this;
    const { found } = this.matches;
    const column = found.rows.columns[SETS];
    for (let at = found.at; at < found.end && this.missing !== NO_VERSION; run.fuel--) {
      const first = at;
      const set = column[at];
      while (at < found.end && column[at] === set) at++;
      if (counts) tallies.set(set, (tallies.get(set) ?? 0) + at - first);
      else {
        this.matched = run.sets.unite(this.matched, set);
        this.missing = run.sets.subtract(this.missing, set);
      }
    }
    if (found.hasMore && this.missing !== NO_VERSION) this.found.clear(true);
    else this.finish();
  }

  private finish(): void {
    const { rows, tallies } = this;
    rows.length = 0;
    if (this.matched !== NO_VERSION) this.add(1, this.matched);
    if (tallies.size > 0) tallies.forEach(this.add, this);
    this.found.show(rows);
  }

  private add(count: number, set: number): void {
    const { rows } = this;
    rows.reserve(1);
    (rows.weights as Float64Array)[rows.length] = count;
    rows.columns[SETS][rows.length++] = set;
  }
}

/**
 * A pattern whose unbound variables nothing else uses. Its matches are not listed: a row passes if there
 * are any. With `counts`, its weight is multiplied by their number.
 */
export function tallyStep(run: Run, atom: Atom, counts: boolean, expectedLookups = 0): Step {
  const matches = new ReaderFinder(bindingOf(run, atom, [], expectedLookups));
  if (atom.version !== NONE) return new CountStep(run, atom, matches, counts);
  const targets = { terms: [], sets: setTargetsOf(atom), hasWeights: counts };
  return new Expansion(run, new HistoryFinder(run, atom, matches, counts), targets);
}
