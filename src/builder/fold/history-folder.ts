import { IntList } from '../../../succinct/buffers/int-list.js';
import type { Lineage } from '../../format/lineage.js';

/** An event is kept as version × DETAILS + detail, which a float holds exactly. */
const DETAILS = 2 ** 31;
const SHORT_SORT = 24;

/** Folds the events of one triple (see `spool/run.ts`) into its turns. */
export class HistoryFolder {
  readonly turns = new IntList();
  /** The additions and deletions that had no effect, over all triples. */
  idleAdditions = 0;
  idleDeletions = 0;
  private events = new Float64Array(64);
  private count = 0;
  /** For each version, the next one that is no change to the one before it. A triple carries over until then. */
  private readonly nextComplete: Int32Array;
  /** The versions that are given as changes to another version than the one before them. They ascend. */
  private readonly forks: readonly number[];

  /** `complete` is 1 for each version that is given whole, and 0 for one given as changes. */
  constructor(
    private readonly complete: Uint8Array,
    private readonly parents: Lineage['parents'],
  ) {
    this.forks = Object.keys(parents)
      .map(Number)
      .filter((version) => !complete[version]);
    this.nextComplete = new Int32Array(complete.length);
    for (let version = complete.length - 1, next = complete.length; version >= 0; version--) {
      this.nextComplete[version] = next;
      if (complete[version] || version in parents) next = version;
    }
  }

  add(version: number, detail: number): void {
    if (this.count === this.events.length) {
      const events = new Float64Array(2 * this.count);
      events.set(this.events);
      this.events = events;
    }
    this.events[this.count++] = version * DETAILS + detail;
  }

  /**
   * Sets `turns` from the events added since the last call. It is empty if the triple never holds.
   */
  fold(): void {
    const { turns, events, nextComplete, forks } = this;
    this.sort();
    turns.length = 0;
    let fork = 0;
    for (let i = 0; i < this.count; i++) {
      const version = (events[i] / DETAILS) | 0;
      const detail = events[i] & 0x7fffffff;
      while (fork < forks.length && forks[fork] <= version) this.inherit(forks[fork++]);
      const holds = turns.length > 0 && turns.items[turns.length - 1] > version;
      if (this.complete[version]) this.hold(version, nextComplete[detail]);
      else if (detail & 1) {
        if (holds) this.idleAdditions++;
        else this.hold(version, nextComplete[version]);
      } else if (!holds) this.idleDeletions++;
      else if (turns.items[turns.length - 2] === version) turns.length -= 2;
      else turns.items[turns.length - 1] = version;
    }
    while (fork < forks.length) this.inherit(forks[fork++]);
    if (turns.length > 0 && turns.items[turns.length - 1] === this.complete.length) turns.length--;
    this.count = 0;
  }

  private inherit(version: number): void {
    const { turns } = this;
    let before = 0;
    while (before < turns.length && turns.items[before] <= this.parents[version]) before++;
    if (before & 1) this.hold(version, this.nextComplete[version]);
  }

  private hold(start: number, end: number): void {
    const { turns } = this;
    const last = turns.length - 1;
    if (last > 0 && turns.items[last] >= start) {
      turns.items[last] = Math.max(end, turns.items[last]);
    } else {
      turns.push(start);
      turns.push(end);
    }
  }

  private sort(): void {
    const { events, count } = this;
    if (count > SHORT_SORT) {
      events.subarray(0, count).sort();
      return;
    }
    for (let i = 1; i < count; i++) {
      const event = events[i];
      let place = i;
      for (; place > 0 && events[place - 1] > event; place--) events[place] = events[place - 1];
      events[place] = event;
    }
  }
}
