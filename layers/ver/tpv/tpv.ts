/**
 * Triples per version: the paper's `tpv`. Each version has a bitsequence with a bit for each
 * triple. The toy archive: 11011, 11101, 11011.
 *
 * Space: what the codec makes of versions × triples bits. A test is one or two accesses, but a
 * triple's history takes one for every version. Spans use the paper's shortcuts: rank counts the
 * matches, and next-one goes from each to the next.
 */
import type { Bitsequence } from '../../../succinct/bits/bitsequence.js';
import { readBitsequence } from '../../../succinct/bits/registry.js';
import { type ByteReader, check } from '../../../succinct/buffers/bytes.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import type { Block } from '../../block.js';
import { PointFilter } from '../point-filter.js';
import {
  HOLDS,
  REJECTED,
  REMOVED,
  type TurnLists,
  type VerLayer,
  type VersionCounts,
  type VersionFilter,
  type VersionTest,
  verdictOf,
} from '../ver-layer.js';

export class Tpv implements VerLayer {
  private readonly positions: Float64Array;
  private readonly opened: (Bitsequence | undefined)[];

  constructor(
    private readonly from: ByteReader,
    private readonly counts: VersionCounts,
  ) {
    // The bitsequences are written as they are made, so their positions come last.
    const tableBytes = 8 * (counts.versions + 2);
    this.positions = from
      .part(from.length - tableBytes, tableBytes)
      .array(Float64Array, counts.versions + 1);
    this.opened = new Array(counts.versions).fill(undefined);
    this.bitsAt(0);
  }

  filter({ kind, from, to }: VersionTest): VersionFilter {
    if (kind === 'diff') return new ChangeFilter(this.bitsAt(from), this.bitsAt(to));
    if (from === to) return new HoldFilter(this.bitsAt(from));
    const settles = kind === 'any';
    return new PointFilter((id) => {
      let version = from;
      while (version <= to && this.bitsAt(version).access(id) !== settles) version++;
      return version <= to === settles ? HOLDS : REJECTED;
    });
  }

  readTurns({ ids, length }: Block, out: TurnLists): void {
    const contiguous = ids.subarray(0, length).every((id, row) => id === ids[0] + row);
    // Each row's turns form a linked list in `links`: a turn, and then the index of the previous turn.
    const links = new IntList();
    const lastLinks = new Int32Array(length).fill(-1);
    const heldUntil = new Int32Array(length).fill(-1);
    const turn = (row: number, version: number): void => {
      links.push(version);
      links.push(lastLinks[row]);
      lastLinks[row] = links.length - 2;
    };
    const hold = (row: number, version: number): void => {
      if (heldUntil[row] < version) {
        if (heldUntil[row] >= 0) turn(row, heldUntil[row]);
        turn(row, version);
      }
      heldUntil[row] = version + 1;
    };
    for (let version = 0; version < this.counts.versions; version++) {
      const bits = this.bitsAt(version);
      if (contiguous) {
        const end = ids[0] + length;
        for (let id = nextIn(bits, ids[0], end); id < end; id = nextIn(bits, id + 1, end)) {
          hold(id - ids[0], version);
        }
      } else for (let row = 0; row < length; row++) if (bits.access(ids[row])) hold(row, version);
    }
    out.fill(length, (row, turns) => {
      if (heldUntil[row] >= 0 && heldUntil[row] < this.counts.versions) turn(row, heldUntil[row]);
      const first = turns.length;
      for (let link = lastLinks[row]; link >= 0; link = links.items[link + 1]) {
        turns.push(links.items[link]);
      }
      turns.reverseFrom(first);
    });
  }

  private bitsAt(version: number): Bitsequence {
    let bits = this.opened[version];
    if (bits === undefined) {
      const start = this.positions[version];
      bits = readBitsequence(this.from.part(start, this.positions[version + 1] - start));
      check(bits.length === this.counts.triples, 'a version has the wrong number of bits');
      this.opened[version] = bits;
    }
    return bits;
  }
}

/** The first one from `start` on, or `end`. */
function nextIn(bits: Bitsequence, start: number, end: number): number {
  const next = start < end ? bits.nextOne(start) : end;
  return next >= start && next < end ? next : end;
}

class HoldFilter implements VersionFilter {
  constructor(private readonly bits: Bitsequence) {}

  verdict(id: number): number {
    return this.bits.access(id) ? HOLDS : REJECTED;
  }

  count(start: number, end: number): number {
    return this.bits.rank(end) - this.bits.rank(start);
  }

  collect(start: number, end: number, block: Block, limit: number): number {
    let id = nextIn(this.bits, start, end);
    for (block.length = 0; id < end && block.length < limit; id = nextIn(this.bits, id + 1, end)) {
      block.add(id, HOLDS);
    }
    return id;
  }
}

class ChangeFilter implements VersionFilter {
  constructor(
    private readonly before: Bitsequence,
    private readonly after: Bitsequence,
  ) {}

  verdict(id: number): number {
    return verdictOf('diff', this.before.access(id) ? 1 : 0, this.after.access(id) ? 1 : 0);
  }

  count(start: number, end: number): number {
    let count = 0;
    this.walk(start, end, () => ++count > 0);
    return count;
  }

  collect(start: number, end: number, block: Block, limit: number): number {
    block.length = 0;
    return this.walk(start, end, (id, verdict) => {
      block.add(id, verdict);
      return block.length < limit;
    });
  }

  /** Merges the ones of both versions until `visit` returns false. Returns the tripleID to continue from. */
  private walk(
    start: number,
    end: number,
    visit: (id: number, verdict: number) => boolean,
  ): number {
    let inBefore = nextIn(this.before, start, end);
    let inAfter = nextIn(this.after, start, end);
    for (let id = Math.min(inBefore, inAfter); id < end; id = Math.min(inBefore, inAfter)) {
      if (inBefore !== inAfter && !visit(id, id === inAfter ? HOLDS : REMOVED)) return id + 1;
      if (id === inBefore) inBefore = nextIn(this.before, id + 1, end);
      if (id === inAfter) inAfter = nextIn(this.after, id + 1, end);
    }
    return end;
  }
}
