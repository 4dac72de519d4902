/**
 * Each distinct history once, and one history number for each run of tripleIDs that share it.
 * Histories are numbered by falling use, so the common ones have short codes. The toy archive:
 *
 *     run marks   1 0 1 1 1         histories   0: turns 0
 *     numbers     0   1 2 0                     1: turns 1 2      2: turns 0 1 2
 *
 * Space follows the changes, not versions × triples. A test costs one rank and one bisection of a
 * history's turns, the same at every version; a span is filtered a run at a time.
 */

import type { Bitsequence } from '../../../succinct/bits/bitsequence.js';
import { readBitsequence } from '../../../succinct/bits/registry.js';
import { type ByteReader, check } from '../../../succinct/buffers/bytes.js';
import { MAX_INT } from '../../../succinct/buffers/words.js';
import { Dac } from '../../../succinct/integers/dac.js';
import { PackedInts } from '../../../succinct/integers/packed-ints.js';
import { type Block, MAX_ROWS } from '../../block.js';
import {
  appendRun,
  HOLDS,
  REJECTED,
  type TurnLists,
  type VerLayer,
  type VersionCounts,
  type VersionFilter,
  type VersionTest,
  verdictOf,
} from '../ver-layer.js';

/** Verdicts are remembered for this many of the most used histories. */
const MAX_MEMO = 1 << 18;
const VERDICTS = 4;
const NUMBERS = new Int32Array(MAX_ROWS);
const TURN_NUMBERS = new Int32Array(MAX_ROWS);

export class Histories implements VerLayer {
  readonly runMarks: Bitsequence;
  readonly numbers: Dac;
  private readonly starts: PackedInts;
  private readonly turns: PackedInts;
  private lastFilter: HistoryFilter | undefined = undefined;
  private memo = new Int32Array(0);
  private stamp = 0;

  constructor(
    from: ByteReader,
    private readonly counts: VersionCounts,
  ) {
    this.runMarks = readBitsequence(from);
    this.numbers = new Dac(from);
    this.starts = new PackedInts(from);
    this.turns = new PackedInts(from);
    const { length, ones } = this.runMarks;
    check(length === counts.triples && ones === this.numbers.length, 'runs have no history');
  }

  /**
   * Queries tend to ask about one version again and again, so the last filter is kept, with its
   * verdicts.
   */
  filter(test: VersionTest): VersionFilter {
    const last = this.lastFilter?.tests[0];
    if (
      this.lastFilter &&
      last?.from === test.from &&
      last.to === test.to &&
      last.kind === test.kind
    ) {
      return this.lastFilter;
    }
    return (this.lastFilter = this.filterRanges([test]));
  }

  filterRanges(tests: readonly VersionTest[]): HistoryFilter {
    if (this.memo.length === 0 || this.stamp > MAX_INT - 2 * VERDICTS) {
      this.memo = new Int32Array(Math.max(1, Math.min(MAX_MEMO, this.starts.length)));
      this.stamp = 0;
    }
    this.stamp += VERDICTS;
    return new HistoryFilter(this, tests, this.memo, this.stamp);
  }

  readTurns({ ids, length }: Block, out: TurnLists): void {
    const { turns, starts } = out;
    const numbers = this.readNumbers(ids, length, TURN_NUMBERS);
    turns.length = 0;
    starts.length = 0;
    for (let row = 0; row < length; row++) {
      const start = this.starts.get(numbers[row]);
      const end = this.starts.get(numbers[row] + 1);
      check(end - start <= this.counts.versions, 'a history is too long');
      starts.push(turns.length);
      for (let i = start; i < end; i++) turns.push(this.turns.get(i));
    }
    starts.push(turns.length);
  }

  numbersOf({ ids, length }: Block): Int32Array {
    return this.readNumbers(ids, length, NUMBERS);
  }

  /**
   * Writes the number of each triple's history to `out`. It works in passes because most reads miss the
   * processor's cache, and the reads of one pass can overlap.
   */
  readNumbers(ids: Int32Array, count: number, out: Int32Array): Int32Array {
    for (let row = 0; row < count; row++) out[row] = this.runOf(ids[row]);
    this.numbers.getEach(out, count);
    return out;
  }

  runOf(id: number): number {
    return this.runMarks.rank(id + 1) - 1;
  }

  judge(history: number, tests: readonly VersionTest[]): number {
    const start = this.starts.get(history);
    const end = this.starts.get(history + 1);
    let verdict = REJECTED;
    for (let i = 0; i < tests.length; i++) {
      const { kind, from, to } = tests[i];
      const atFrom = this.turns.lowerBound(start, end, from + 1) - start;
      const atTo = from === to ? atFrom : this.turns.lowerBound(start, end, to + 1) - start;
      verdict = verdictOf(kind, atFrom, atTo);
      if (verdict === (kind === 'any' ? HOLDS : REJECTED)) break;
    }
    return verdict;
  }
}

class HistoryFilter implements VersionFilter {
  /**
   * All filters share `memo`. An entry is a filter's stamp plus its verdict, so a new filter need not clear
   * it.
   */
  constructor(
    private readonly layer: Histories,
    readonly tests: readonly VersionTest[],
    private readonly memo: Int32Array,
    private readonly stamp: number,
  ) {}

  verdict(id: number): number {
    return this.verdictOfRun(this.layer.runOf(id));
  }

  judge({ ids, verdicts, length }: Block): void {
    this.layer.readNumbers(ids, length, NUMBERS);
    for (let row = 0; row < length; row++) verdicts[row] = this.verdictOfHistory(NUMBERS[row]);
  }

  count(start: number, end: number): number {
    const { layer } = this;
    let count = 0;
    for (let id = start, run = layer.runOf(start); id < end; run++) {
      const next = this.runEnd(id, end);
      if (this.verdictOfRun(run) !== REJECTED) count += next - id;
      id = next;
    }
    return count;
  }

  collect(start: number, end: number, block: Block, limit: number): number {
    const { layer } = this;
    block.length = 0;
    if (start >= end) return end;
    const lastRun = Math.min(layer.runOf(end - 1), layer.numbers.length - 1);
    let id = start;
    let skipped = false;
    for (let run = Math.max(0, layer.runOf(start)); run <= lastRun; run++) {
      const verdict = this.verdictOfRun(run);
      if (verdict === REJECTED) {
        skipped = true;
        continue;
      }
      // The positions of rejected runs are never computed, so look up where this run starts.
      if (skipped) id = Math.max(id, layer.runMarks.select(run));
      skipped = false;
      id = appendRun(block, id, this.runEnd(id, end), verdict, limit);
      if (block.length === limit) return id;
    }
    return end;
  }

  private runEnd(id: number, end: number): number {
    const next = this.layer.runMarks.nextOne(id + 1);
    return next > id && next < end ? next : end;
  }

  private verdictOfRun(run: number): number {
    return this.verdictOfHistory(this.layer.numbers.get(run));
  }

  private verdictOfHistory(history: number): number {
    const { memo, stamp } = this;
    if (history < memo.length && (memo[history] & -VERDICTS) === stamp) {
      return memo[history] & (VERDICTS - 1);
    }
    const verdict = this.layer.judge(history, this.tests);
    if (history < memo.length) memo[history] = stamp + verdict;
    return verdict;
  }
}
