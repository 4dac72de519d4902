/**
 * Versions per triple: the paper's `vpt`. Each triple has a bit for each version, and all those
 * rows are one bitsequence. The toy archive: 111 111 010 101 111.
 *
 * Space: what the codec makes of triples × versions bits. A test is one or two accesses.
 */
import type { BitSource, Bitsequence } from '../../../succinct/bits/bitsequence.js';
import { type BitsName, readBitsequence, writeBits } from '../../../succinct/bits/registry.js';
import { type ByteReader, type ByteWriter, check } from '../../../succinct/buffers/bytes.js';
import type { IntList } from '../../../succinct/buffers/int-list.js';
import type { Block } from '../../block.js';
import { PointFilter } from '../point-filter.js';
import {
  HOLDS,
  REJECTED,
  type TripleHistories,
  type TurnLists,
  type VerLayer,
  type VersionCounts,
  type VersionFilter,
  type VersionTest,
  verdictOf,
} from '../ver-layer.js';

export function writeVpt(
  out: ByteWriter,
  { versions, turns, numbers }: TripleHistories,
  bits: BitsName,
): void {
  const rows: BitSource = {
    length: numbers.length * versions,
    forEachRun(visit): void {
      for (let id = 0; id < numbers.length; id++) {
        const row = id * versions;
        const end = turns.starts[numbers[id] + 1];
        for (let i = turns.starts[numbers[id]]; i < end; i += 2) {
          visit(row + turns.items[i], row + (i + 1 < end ? turns.items[i + 1] : versions));
        }
      }
    },
  };
  writeBits(out, bits, rows);
}

export class Vpt implements VerLayer {
  private readonly bits: Bitsequence;
  private readonly versions: number;

  constructor(from: ByteReader, { triples, versions }: VersionCounts) {
    this.bits = readBitsequence(from);
    this.versions = versions;
    check(this.bits.length === triples * versions, 'vpt has the wrong length');
  }

  filter({ kind, from, to }: VersionTest): VersionFilter {
    const { bits, versions } = this;
    const holds = (id: number, version: number): number =>
      bits.access(id * versions + version) ? 1 : 0;
    if (kind === 'diff') {
      return new PointFilter((id) => verdictOf(kind, holds(id, from), holds(id, to)));
    }
    if (from === to) return new PointFilter((id) => holds(id, from));
    const needed = kind === 'any' ? 1 : to + 1 - from;
    return new PointFilter((id) => {
      const held = bits.rank(id * versions + to + 1) - bits.rank(id * versions + from);
      return held >= needed ? HOLDS : REJECTED;
    });
  }

  readTurns({ ids, length }: Block, out: TurnLists): void {
    out.fill(length, (row, turns) => this.appendTurns(ids[row] * this.versions, turns));
  }

  private appendTurns(row: number, turns: IntList): void {
    const rowEnd = row + this.versions;
    for (let end = row - 1; end < rowEnd; ) {
      const start = this.bits.nextOne(end + 1);
      if (!(start > end && start < rowEnd)) return;
      end = this.endOfRun(start, rowEnd);
      turns.push(start - row);
      if (end < rowEnd) turns.push(end - row);
    }
  }

  /** Bisects on rank, so that a long run costs no more than a short one. */
  private endOfRun(start: number, limit: number): number {
    const zerosBefore = start - this.bits.rank(start);
    let low = start + 1;
    let high = limit;
    for (let probe = high; low < high; probe = low + ((high - low + 1) >> 1)) {
      if (probe - this.bits.rank(probe) === zerosBefore) low = probe;
      else high = probe - 1;
    }
    return low;
  }
}
