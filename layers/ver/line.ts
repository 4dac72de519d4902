/**
 * A branch as a ver-layer. Its **line** lists its stored versions, which ascend, and its own indexes count
 * along that list. If the toy archive's versions 1 and 2 both follow version 0:
 *
 *     line             0 2                  stored turns   1 2    0 1 2
 *     own index        0 1                  own turns      none   0
 *
 * So a triple may have no turn at all. A test on one version costs what it does in the stored layer.
 */

import type { Block } from '../block.js';
import { PointFilter } from './point-filter.js';
import {
  HOLDS,
  REJECTED,
  type TurnLists,
  type VerLayer,
  type VersionFilter,
  type VersionTest,
} from './ver-layer.js';

export interface Line {
  readonly count: number;
  /** It also takes the indexes that stand for versions of other branches. */
  storedOf(index: number): number;
  /** The stored versions from one index to another, in order. */
  path(from: number, to: number): readonly number[];
}

export class LineVersions implements VerLayer {
  readonly numbersOf: VerLayer['numbersOf'];
  /** For each stored version up to the head, the index of the first one of the line that is not before it. */
  private readonly ceilings: number[] = [];
  private lastRange = '';
  private lastFilter: VersionFilter | undefined = undefined;

  constructor(
    private readonly stored: VerLayer,
    private readonly line: Line,
  ) {
    this.numbersOf = stored.numbersOf?.bind(stored);
    for (let index = 0; index < line.count; index++) {
      while (this.ceilings.length <= line.storedOf(index)) this.ceilings.push(index);
    }
  }

  filter({ kind, from, to }: VersionTest): VersionFilter {
    const { stored, line } = this;
    if (kind === 'diff' || from === to) {
      return stored.filter({ kind, from: line.storedOf(from), to: line.storedOf(to) });
    }
    const range = `${kind} ${from} ${to}`;
    if (range !== this.lastRange) this.lastFilter = this.filterPath(kind, line.path(from, to));
    this.lastRange = range;
    return this.lastFilter as VersionFilter;
  }

  /** Each turn moves to its ceiling, and two that meet there cancel. */
  readTurns(block: Block, out: TurnLists): void {
    const { ceilings } = this;
    this.stored.readTurns(block, out);
    const [turns, starts] = [out.turns.items, out.starts.items];
    let length = 0;
    for (let row = 0, at = 0; row < block.length; starts[++row] = length) {
      for (; at < starts[row + 1]; at++) {
        if (turns[at] >= ceilings.length) continue;
        const turn = ceilings[turns[at]];
        if (length > starts[row] && turns[length - 1] === turn) length--;
        else turns[length++] = turn;
      }
    }
    out.turns.length = length;
  }

  private filterPath(kind: VersionTest['kind'], path: readonly number[]): VersionFilter {
    const { stored } = this;
    const tests: VersionTest[] = [];
    for (const to of path) {
      const from = tests.at(-1)?.to === to - 1 ? (tests.pop() as VersionTest).from : to;
      tests.push({ kind, from, to });
    }
    if (tests.length === 1) return stored.filter(tests[0]);
    if (stored.filterRanges) return stored.filterRanges(tests);
    const filters = tests.map((test) => stored.filter(test));
    const decisive = kind === 'any' ? HOLDS : REJECTED;
    return new PointFilter((id) => {
      for (const filter of filters) if (filter.verdict(id) === decisive) return decisive;
      return HOLDS - decisive;
    });
  }
}
