/**
 * The bitsequence codecs by name. Readers and writers are listed separately, so that a bundler can drop the
 * writers.
 */

import { type ByteReader, type ByteWriter, codecNamed } from '../buffers/bytes.js';
import type { BitCounts, BitSource, Bitsequence } from './bitsequence.js';
import { DeltaBits, estimateDelta, writeDeltaBits } from './delta.js';
import { estimatePlain, PlainBits, writePlain } from './plain.js';
import { estimateRrr, RrrBits, writeRrr } from './rrr.js';
import { estimateRuns, RunBits, writeRuns } from './runs.js';
import { estimateSparse, SparseBits, writeSparse } from './sparse.js';

const READERS = {
  plain: PlainBits,
  rrr: RrrBits,
  sparse: SparseBits,
  delta: DeltaBits,
  runs: RunBits,
} satisfies Record<string, new (from: ByteReader) => Bitsequence>;

export type BitsName = keyof typeof READERS;

interface BitsWriter {
  write(out: ByteWriter, source: BitSource): void;
  /** Estimates the size in bytes without encoding the bits. */
  estimate(counts: BitCounts): number;
}

const WRITERS: Record<BitsName, BitsWriter> = {
  plain: { write: writePlain, estimate: estimatePlain },
  rrr: { write: writeRrr, estimate: estimateRrr },
  sparse: { write: writeSparse, estimate: estimateSparse },
  delta: { write: writeDeltaBits, estimate: estimateDelta },
  runs: { write: writeRuns, estimate: estimateRuns },
};

export function writeBits(out: ByteWriter, name: BitsName, source: BitSource): void {
  out.text(name);
  WRITERS[name].write(out, source);
}

export function estimateBits(name: BitsName, counts: BitCounts): number {
  return WRITERS[name].estimate(counts);
}

export function readBitsequence(from: ByteReader): Bitsequence {
  return new (codecNamed(READERS, from.text()))(from);
}
