import type { Run as JoinRun } from '../../query/join/run.js';
import { VersionSets } from '../../query/join/version-sets.js';

/** Stands in the memo where a truth table would, for a set and the distance that it is shifted by. */
const SHIFTED = 0b0001;

/** Sets of versions, with what only SPARQL asks of them. */
export class CountedSets extends VersionSets {
  private readonly singles: number[] = [];

  /** The versions from `first` to before `end`. */
  range(first: number, end: number): number {
    this.scratch.length = 0;
    this.scratch.push(first);
    this.scratch.push(end);
    return this.intern();
  }

  only(version: number): number {
    return (this.singles[version] ??= this.range(version, version + 1));
  }

  /** The set of the given versions, which must ascend. */
  of(versions: Iterable<number>): number {
    const turns: number[] = [];
    for (const version of versions) {
      if (turns.at(-1) === version) turns.pop();
      else turns.push(version);
      turns.push(version + 1);
    }
    this.scratch.length = 0;
    for (const turn of turns) this.scratch.push(turn);
    return this.intern();
  }

  /** The versions that are `distance` after those of the set. */
  shift(set: number, distance: number): number {
    return distance === 0 ? set : this.combine(set, distance, SHIFTED);
  }

  sizeOf(set: number): number {
    const { items } = this.lists.items;
    const starts = this.lists.starts.items;
    let size = 0;
    for (let at = starts[set]; at < starts[set + 1]; at += 2) size += items[at + 1] - items[at];
    return size;
  }

  protected override compute(a: number, b: number, table: number): number {
    return table === SHIFTED ? this.move(a, b) : super.compute(a, b, table);
  }

  private move(set: number, distance: number): number {
    const { scratch } = this;
    const turns = this.turnsOf(set);
    scratch.length = 0;
    for (let at = 0; at < turns.length; at += 2) {
      const first = Math.max(0, turns[at] + distance);
      const end = Math.min(this.store.versions.count, turns[at + 1] + distance);
      if (first >= end) continue;
      scratch.push(first);
      scratch.push(end);
    }
    return this.intern();
  }
}

export type Run = JoinRun<CountedSets>;
