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
import { type ByteReader, check } from '../../../succinct/bytes.js';
import { Dac } from '../../../succinct/dac.js';
import { PackedInts } from '../../../succinct/packed-ints.js';
import type { Block } from '../../block.js';
import {
  appendRun,
  REJECTED,
  type TurnLists,
  type VerLayer,
  type VersionCounts,
  type VersionFilter,
  type VersionTest,
  verdictOf,
} from '../ver-layer.js';

export class Histories implements VerLayer {
  readonly runMarks: Bitsequence;
  readonly numbers: Dac;
  private readonly starts: PackedInts;
  private readonly turns: PackedInts;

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

  get size(): number {
    return this.starts.length - 1;
  }

  filter(test: VersionTest): VersionFilter {
    return new HistoryFilter(this, test);
  }

  readTurns({ ids, length }: Block, out: TurnLists): void {
    out.fill(length, (row, turns) => {
      const history = this.numbers.get(this.runOf(ids[row]));
      const start = this.starts.get(history);
      const end = this.starts.get(history + 1);
      check(end - start <= this.counts.versions, 'a history is too long');
      for (let i = start; i < end; i++) turns.push(this.turns.get(i));
    });
  }

  runOf(id: number): number {
    return this.runMarks.rank(id + 1) - 1;
  }

  judge(history: number, { kind, from, to }: VersionTest): number {
    const start = this.starts.get(history);
    const end = this.starts.get(history + 1);
    const atFrom = this.turns.lowerBound(start, end, from + 1) - start;
    const atTo = from === to ? atFrom : this.turns.lowerBound(start, end, to + 1) - start;
    return verdictOf(kind, atFrom, atTo);
  }
}

/** A filter starts to remember verdicts once it has judged this often. */
const JUDGEMENTS_BEFORE_MEMO = 48;
const MAX_MEMO = 1 << 16;

class HistoryFilter implements VersionFilter {
  /** Verdict + 1 of the most used histories; 0 until judged. */
  private memo: Uint8Array | undefined = undefined;
  private judgements = 0;

  constructor(
    private readonly layer: Histories,
    private readonly test: VersionTest,
  ) {}

  verdict(id: number): number {
    return this.verdictOfRun(this.layer.runOf(id));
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
      // Where rejected runs lie is never worked out.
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
    const { layer, memo } = this;
    const history = layer.numbers.get(run);
    if (memo !== undefined && history < memo.length) {
      memo[history] ||= layer.judge(history, this.test) + 1;
      return memo[history] - 1;
    }
    if (++this.judgements === JUDGEMENTS_BEFORE_MEMO) {
      this.memo = new Uint8Array(Math.max(0, Math.min(MAX_MEMO, layer.size)));
    }
    return layer.judge(history, this.test);
  }
}
