import { BLOCK_ROWS } from '../../../layers/block.js';
import { GRAPH, type PREDICATE } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { DEFAULT_GRAPH } from '../../../layers/graph/graph-layer.js';
import { PatternStep } from '../../query/join/pattern-step.js';
import {
  DONE,
  type Outcome,
  PAUSED,
  ROW,
  type Run,
  type Step,
  UNBOUND,
} from '../../query/join/step.js';
import { NO_VERSION } from '../../query/join/version-sets.js';

/**
 * A pattern whose unbound variables nothing else uses. Its matches are not listed: it gives one row if
 * there are any. With `counts`, the row's weight is multiplied by their number. Under a version variable,
 * it gives a row for each set of versions.
 */
export class TallyStep extends PatternStep {
  private readonly tallies = new Map<number, number>();
  private rows: Iterator<[set: number, count: number], undefined> | undefined = undefined;
  private outerWeight = 1;
  private matched = NO_VERSION;
  private isDue = false;

  constructor(
    private readonly counts: boolean,
    ...pattern: ConstructorParameters<typeof PatternStep>
  ) {
    super(...pattern);
  }

  override open(): void {
    super.open();
    this.outerWeight = this.run.weight;
    this.isDue = true;
    this.matched = NO_VERSION;
    this.rows = undefined;
    if (this.tallies.size > 0) this.tallies.clear();
  }

  override next(): Outcome {
    const { run, atom } = this;
    if (atom.version === NONE) return this.nextSet();
    const count = this.isDue ? this.count() : 0;
    this.isDue = false;
    run.weight = this.counts && count > 0 ? this.outerWeight * count : this.outerWeight;
    return count > 0 ? ROW : DONE;
  }

  /** Whether the pattern matches all triples, so that the table of versions already has the counts. */
  private get isEverything(): boolean {
    return this.fresh === 0b111 && this.atom.pattern.same === 0 && !this.run.store.graphs;
  }

  private count(): number {
    const { selection, block, run } = this;
    if (this.isEverything) return run.store.versions.rows[this.atom.version].triples;
    if (!selection) return this.end - this.at;
    if (!this.counts) return Number(selection.page(FIRST).nextIds(block));
    run.fuel -= (selection.candidates ?? BLOCK_ROWS) >> 3;
    return selection.count(block);
  }

  private nextSet(): Outcome {
    const { run, atom, outerSet } = this;
    if (!this.rows && !this.gather()) return PAUSED;
    this.rows ??= this.tallies.entries();
    for (let tally = this.rows.next().value; tally; tally = this.rows.next().value) {
      run.row[atom.setRegister] = run.sets.intersect(outerSet, tally[0]);
      if (run.row[atom.setRegister] === NO_VERSION) continue;
      if (this.counts) run.weight = this.outerWeight * tally[1];
      return ROW;
    }
    run.row[atom.setRegister] = outerSet;
    run.weight = this.outerWeight;
    return DONE;
  }

  /** Returns false if it has paused. */
  private gather(): boolean {
    const { run, tallies } = this;
    const { sets } = run;
    if (this.isEverything) {
      for (const { index, triples } of run.store.versions.rows) {
        if (triples > 0) tallies.set(sets.only(index), triples);
      }
      return true;
    }
    do {
      while (this.at < this.end) {
        const first = this.at;
        const set = this.sets[first];
        while (this.at < this.end && this.sets[this.at] === set) this.at++;
        if (this.counts) tallies.set(set, (tallies.get(set) ?? 0) + this.at - first);
        else this.matched = sets.unite(this.matched, sets.intersect(this.outerSet, set));
      }
      if (run.fuel < 0) return false;
    } while (this.matched !== this.outerSet && this.refill(0));
    if (!this.counts) tallies.set(this.matched, 1);
    return true;
  }
}

const FIRST = { limit: 1 };

/**
 * Binds a register to each predicate, or to each named graph. A register that is already bound keeps its
 * value.
 */
export class EachTermStep implements Step {
  private id = 0;
  private end = 0;
  private binds = false;

  constructor(
    private readonly run: Run,
    private readonly place: typeof PREDICATE | typeof GRAPH,
    private readonly register: number,
  ) {}

  open(): void {
    const { store, row } = this.run;
    this.binds = row[this.register] === UNBOUND;
    this.id = this.place === GRAPH ? DEFAULT_GRAPH + 1 : 0;
    const count = this.place === GRAPH ? (store.graphs?.graphs ?? 0) : store.dictionary.predicates;
    this.end = this.binds ? count : this.id + 1;
  }

  next(): Outcome {
    const { store, row } = this.run;
    const isDone = this.id >= this.end;
    if (this.binds) row[this.register] = isDone ? UNBOUND : store.identityOf(this.place, this.id);
    this.id++;
    return isDone ? DONE : ROW;
  }
}
