/**
 * GROUP BY and the aggregates. The rows of a group that have the same set of versions share one **partial**:
 * an accumulator for each aggregate. At the end, a group's partials are combined for each range of versions
 * that the same partials cover. So the work depends on the number of changes, not on the number of
 * versions.
 */

import { NONE } from '../../../layers/dictionary/layout.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import { ListInterner } from '../../../succinct/buffers/list-interner.js';
import { floorIndex } from '../../../succinct/integers/int-sequence.js';
import { DONE, type Outcome, PAUSED, ROW, type Run, type Step } from '../../query/join/step.js';
import { NO_VERSION } from '../../query/join/version-sets.js';
import type { Accumulator } from '../functions/aggregates.js';
import type { Evaluate } from '../functions/expression.js';
import type { Surroundings } from '../surroundings.js';
import type { Maybe } from '../values/value.js';
import { Binder, MemoryAccount } from './binder.js';
import { Seen } from './seen.js';

export interface Aggregation {
  make(): Accumulator;
  readonly evaluate: Evaluate;
  /** For DISTINCT: fills in the integers that tell the values apart, from index 1 on. */
  readonly identify?: { readonly width: number; fill(key: Int32Array): void } | undefined;
  readonly register: number;
}

export interface Grouping {
  /** The input's register and the output's, for each key. */
  readonly keys: readonly (readonly [from: number, to: number])[];
  readonly aggregations: readonly Aggregation[];
  /** The versions that groups are formed in; and other sets, whose versions each count as a row. */
  readonly setRegister: number;
  readonly countedSets: readonly number[];
  /** Without GROUP BY, there is one group even if there are no rows. */
  readonly isImplicit: boolean;
}

type Stretch = readonly [set: number, accumulators: readonly Accumulator[]];

const BYTES_PER_PARTIAL = 120;
const BYTES_PER_ACCUMULATOR = 200;

export class GroupStep implements Step {
  private readonly account: MemoryAccount;
  private readonly binder: Binder;
  private readonly seen: readonly (Seen | undefined)[];
  private readonly slots: readonly number[];
  /** The keys' terms, and then a set. */
  private readonly key: Int32Array;
  private groups = new ListInterner();
  private partialKeys = new ListInterner();
  private partials: Accumulator[][] = [];
  /**
   * `links` has three integers per partial: its set, its group, and the group's previous partial or NONE.
   * `lasts` has each group's last partial.
   */
  private readonly links = new IntList();
  private readonly lasts = new IntList();
  private partial = NONE;
  private outerSet = NO_VERSION;
  private outerWeight = 1;
  /**
   * `group` is NONE while rows are gathered, and then counts the groups left to start. `stretches` holds
   * the remaining rows of the current group.
   */
  private group = NONE;
  private stretches: Stretch[] = [];

  constructor(
    private readonly around: Surroundings,
    private readonly input: Step,
    private readonly grouping: Grouping,
  ) {
    const { run, terms } = around;
    this.account = new MemoryAccount(run, 'its groups');
    this.binder = new Binder(around);
    this.seen = grouping.aggregations.map(
      ({ identify }) => identify && new Seen(run, 1 + identify.width),
    );
    this.slots = grouping.aggregations.map(() => terms.newSlot());
    this.key = new Int32Array(grouping.keys.length + 1);
  }

  open(): void {
    const { run } = this.around;
    this.account.clear();
    this.binder.forget();
    for (const seen of this.seen) seen?.clear();
    [this.groups, this.partialKeys, this.partials, this.stretches] = [
      new ListInterner(),
      new ListInterner(),
      [],
      [],
    ];
    this.links.length = this.lasts.length = 0;
    this.partial = this.group = NONE;
    this.outerSet = run.row[this.grouping.setRegister];
    this.outerWeight = run.weight;
    run.weight = 1;
    if (this.grouping.isImplicit) this.partialAt(this.outerSet);
    this.input.open();
  }

  next(): Outcome {
    const { run } = this.around;
    while (this.group === NONE) {
      const outcome = this.input.next();
      if (outcome === PAUSED) return PAUSED;
      if (outcome === ROW) this.take();
      else this.group = this.lasts.length;
    }
    run.weight = this.outerWeight;
    for (this.binder.undo(); this.stretches.length > 0 || this.group > 0; this.binder.undo()) {
      if (this.stretches.length === 0) {
        this.stretches = this.stretchesOf(this.lasts.length - this.group--);
      }
      if (this.give(this.stretches.pop() as Stretch)) return ROW;
    }
    run.row[this.grouping.setRegister] = this.outerSet;
    return DONE;
  }

  private take(): void {
    const { row, sets, weight } = this.around.run;
    const { keys, aggregations, setRegister, countedSets } = this.grouping;
    const { key } = this;
    const set = row[setRegister];
    // Neighbouring rows mostly belong together.
    let isSame = this.partial !== NONE && key[keys.length] === set;
    for (let i = 0; i < keys.length; i++) {
      isSame &&= key[i] === row[keys[i][0]];
      key[i] = row[keys[i][0]];
    }
    if (!isSame) this.partial = this.partialAt(set);
    let rows = weight;
    for (let i = 0; i < countedSets.length; i++) rows *= sets.sizeOf(row[countedSets[i]]);
    for (let i = 0; i < aggregations.length; i++) {
      const { evaluate, identify } = aggregations[i];
      const seen = this.seen[i];
      let { partial } = this;
      if (seen) {
        seen.key[0] = this.links.items[3 * partial + 1];
        identify?.fill(seen.key);
        const added = seen.add(set);
        if (added === NO_VERSION) continue;
        if (added !== set) partial = this.partialAt(added);
        key[keys.length] = set;
      }
      const grown = this.partials[partial][i].add(evaluate(), seen ? 1 : rows);
      if (grown > 0) this.account.spend(grown);
    }
  }

  /** Returns the partial for the terms in `key` and this set, and creates it if it is new. */
  private partialAt(set: number): number {
    const { key, links, lasts } = this;
    key[key.length - 1] = set;
    const partial = this.partialKeys.intern(key, 0, key.length);
    if (partial < this.partials.length) return partial;
    const group = this.groups.intern(key, 0, key.length - 1);
    if (group === lasts.length) lasts.push(NONE);
    links.push(set);
    links.push(group);
    links.push(lasts.items[group]);
    lasts.items[group] = partial;
    this.partials.push(this.newAccumulators());
    this.account.spend(
      BYTES_PER_PARTIAL + 16 * key.length + BYTES_PER_ACCUMULATOR * this.slots.length,
    );
    return partial;
  }

  private newAccumulators(): Accumulator[] {
    return this.grouping.aggregations.map((aggregation) => aggregation.make());
  }

  private give([set, accumulators]: Stretch): boolean {
    const { run, terms } = this.around;
    const { keys, aggregations, setRegister } = this.grouping;
    const first = keys.length * (this.lasts.length - this.group - 1);
    run.row[setRegister] = set;
    for (let i = 0; i < accumulators.length; i++) {
      const value = accumulators[i].result();
      if (value) this.binder.bind(aggregations[i].register, terms.fill(this.slots[i], value));
    }
    return keys.every(([, to], i) => this.binder.bind(to, this.groups.items.items[first + i]));
  }

  /**
   * Returns the group's rows, the latest first. A segment tree adds each range of a partial in O(log
   * stretches) merges.
   */
  private stretchesOf(group: number): Stretch[] {
    const { run } = this.around;
    const links = this.links.items;
    const own: number[] = [];
    for (
      let partial = this.lasts.items[group];
      partial !== NONE;
      partial = links[3 * partial + 2]
    ) {
      own.push(partial);
    }
    if (own.length === 1) return [[links[3 * own[0]], this.partials[own[0]]]];
    const turnLists = own.map((partial) => run.sets.turnsOf(links[3 * partial]));
    const starts = Int32Array.from(new Set(turnLists.flatMap((turns) => [...turns]))).sort();
    const count = starts.length - 1;
    const tree = new Array<Accumulator[] | undefined>(2 * count).fill(undefined);
    const mergeInto = (node: number, from: readonly Accumulator[]): void =>
      (tree[node] ??= this.newAccumulators()).forEach((accumulator, i) =>
        accumulator.merge(from[i]),
      );
    turnLists.forEach((turns, i) => {
      for (let at = 0; at < turns.length; at += 2) {
        let [low, high] = [
          count + floorIndex(starts, turns[at]),
          count + floorIndex(starts, turns[at + 1]),
        ];
        for (; low < high; low >>= 1, high >>= 1) {
          if (low & 1) mergeInto(low++, this.partials[own[i]]);
          if (high & 1) mergeInto(--high, this.partials[own[i]]);
        }
      }
    });
    const stretches: Stretch[] = [];
    for (let node = 2; node < 2 * count; node++) {
      if (tree[node >> 1]) mergeInto(node, tree[node >> 1] as Accumulator[]);
    }
    for (let at = count - 1; at >= 0; at--) {
      const accumulators = tree[count + at];
      if (accumulators) stretches.push([run.sets.range(starts[at], starts[at + 1]), accumulators]);
    }
    run.fuel -= own.length + count;
    return stretches;
  }
}

/** An aggregate of a version variable itself, from the union of its sets. */
export class VersionsAccumulator implements Accumulator {
  private set = NO_VERSION;

  constructor(
    private readonly run: Run,
    private readonly setRegister: number,
    private readonly resultOf: (set: number) => Maybe,
  ) {}

  add(): number {
    this.set = this.run.sets.unite(this.set, this.run.row[this.setRegister]);
    return 0;
  }

  merge(other: this): void {
    this.set = this.run.sets.unite(this.set, other.set);
  }

  result(): Maybe {
    return this.resultOf(this.set);
  }
}
