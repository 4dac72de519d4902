/**
 * A ver-layer knows, for each tripleID, the versions in which the triple holds: its **history**.
 *
 * A history is written as its **turns**: the ascending versions at which the triple comes or goes.
 * It holds at a version if an odd number of turns are at or before it. In the toy archive, with
 * three versions:
 *
 *     tripleID   0     1     2     3     4
 *     versions   0-2   0-2   1     0,2   0-2
 *     turns      0     0     1 2   0 1 2 0
 */
import { IntList } from '../../succinct/buffers/int-list.js';
import type { IntLists } from '../../succinct/buffers/list-interner.js';
import type { Block } from '../block.js';

export interface VersionCounts {
  readonly triples: number;
  readonly versions: number;
}

/** The input of a writer: the distinct histories, and the history number of each triple. */
export interface TripleHistories {
  readonly versions: number;
  readonly turns: IntLists;
  readonly numbers: Int32Array;
}

/**
 * `any` and `all` ask about the versions from `from` to `to`, both included; either is Mat when the
 * two are equal. `diff` compares the two, in either order.
 */
export interface VersionTest {
  readonly kind: 'any' | 'all' | 'diff';
  readonly from: number;
  readonly to: number;
}

/** The verdicts of a filter. In a diff, an added triple gets HOLDS. */
export const REJECTED = 0;
export const HOLDS = 1;
export const REMOVED = 2;

export interface VersionFilter {
  verdict(id: number): number;
  /** Fills in the `verdicts` of the block's `ids`, if there is a faster way than one by one. */
  judge?(block: Block): void;
  /** How many tripleIDs from `start` to `end` pass. */
  count(start: number, end: number): number;
  /**
   * Refills the block with the `ids` and `verdicts` of the first `limit` that pass, and returns the
   * tripleID to go on from.
   */
  collect(start: number, end: number, block: Block, limit: number): number;
}

export interface VerLayer {
  filter(test: VersionTest): VersionFilter;
  /** For several tests that are all `any` or all `all`: the same question about all their versions. */
  filterRanges?(tests: readonly VersionTest[]): VersionFilter;
  /** Refills `out` with the turns of the block's `ids`. */
  readTurns(block: Block, out: TurnLists): void;
  /**
   * Returns a small number for each of the block's `ids`, equal for equal histories. The result is valid
   * until the layer is next filtered.
   */
  readonly numbersOf?: ((block: Block) => Int32Array) | undefined;
}

/** The turns of each row of a block: `turns` from `starts[row]` to `starts[row + 1]`. */
export class TurnLists {
  readonly turns = new IntList();
  readonly starts = new IntList();

  fill(rows: number, append: (row: number, turns: IntList) => void): void {
    const { turns, starts } = this;
    turns.length = 0;
    starts.length = 0;
    for (let row = 0; row < rows; row++) {
      starts.push(turns.length);
      append(row, turns);
    }
    starts.push(turns.length);
  }
}

/**
 * The verdict on a history that has `atFrom` turns up to the test's `from`, and `atTo` turns up to its
 * `to`.
 */
export function verdictOf(kind: VersionTest['kind'], atFrom: number, atTo: number): number {
  if (kind === 'diff') return (atFrom ^ atTo) & 1 ? HOLDS + (atFrom & 1) : REJECTED;
  if (atFrom === atTo) return atFrom & 1;
  return kind === 'any' ? HOLDS : REJECTED;
}

/** Lets every triple pass. */
export const EVERY_TRIPLE: VersionFilter = {
  verdict: (): number => HOLDS,
  count: (start, end): number => end - start,
  collect(start, end, block, limit): number {
    block.length = 0;
    return appendRun(block, start, end, HOLDS, limit);
  },
};

/** Appends tripleIDs until the block has `limit`, and returns the first that it left out. */
export function appendRun(
  block: Block,
  start: number,
  end: number,
  verdict: number,
  limit: number,
): number {
  const { ids, verdicts } = block;
  const stop = Math.min(end, start + limit - block.length);
  let row = block.length;
  for (let id = start; id < stop; id++, row++) {
    ids[row] = id;
    verdicts[row] = verdict;
  }
  block.length = row;
  return stop;
}

export function atVersion(version: number): VersionTest {
  return { kind: 'any', from: version, to: version };
}
