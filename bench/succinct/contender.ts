/**
 * Times one JavaScript structure, in a process of its own so that no other shapes its code.
 * Its arguments and output are those of sdsl.cpp.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Benchmark from 'benchmark';
import FastBitset from 'fast-bitset';
import { BitSet } from 'mnemonist';
import { onesAt } from '../../succinct/bits/bitsequence.js';
import { type BitsName, readBitsequence, writeBits } from '../../succinct/bits/registry.js';
import { ByteReader, toBytes } from '../../succinct/buffers/bytes.js';
import { unlessSmoke } from '../smoke.js';
import { median } from '../statistics.js';

const [folder, name, lengthText] = process.argv.slice(2);
const length = Number(lengthText);
const [ones, positions, ranks] = ['ones', 'positions', 'ranks'].map(
  (file) => new Int32Array(new Uint8Array(readFileSync(join(folder, file))).buffer),
);

/**
 * mnemonist's rank and select are linear, so they get few queries, and their sums are not compared.
 */
const FEW = 8;

function measure(operation: string, queries: number, sumAll: () => number): void {
  let checksum = 0;
  const run = (): void => {
    checksum = sumAll();
  };
  const limits = unlessSmoke<Benchmark.Options>(
    { maxTime: 0.6, minTime: 0.04 },
    { maxTime: 1e-3, minTime: 1e-3, minSamples: 1 },
  );
  const { stats } = new Benchmark(run, limits).run();
  console.log(operation, (median(stats.sample) * 1e9) / queries, queries === FEW ? '' : checksum);
}

// Each loop is written out: a shared one would pay for a call that the engine cannot inline.
if (name === 'fast-bitset') {
  const bits = new FastBitset(length);
  for (const one of ones) bits.toggle(one);
  measure('access', positions.length, () => {
    let sum = 0;
    for (let i = 0; i < positions.length; i++) sum += +bits.get(positions[i]);
    return sum;
  });
} else if (name === 'mnemonist') {
  const bits = new BitSet(length);
  for (const one of ones) bits.set(one);
  measure('access', positions.length, () => {
    let sum = 0;
    for (let i = 0; i < positions.length; i++) sum += bits.get(positions[i]);
    return sum;
  });
  measure('rank', FEW, () =>
    positions.subarray(0, FEW).reduce((sum, at) => sum + bits.rank(at), 0),
  );
  measure('select', FEW, () =>
    ranks.subarray(0, FEW).reduce((sum, at) => sum + bits.select(at), 0),
  );
} else {
  const bytes = toBytes((out) => writeBits(out, name as BitsName, onesAt(ones, length)));
  const bits = readBitsequence(new ByteReader(bytes.buffer));
  console.log('bits', (8 * bytes.length) / length);
  measure('access', positions.length, () => {
    let sum = 0;
    for (let i = 0; i < positions.length; i++) sum += +bits.access(positions[i]);
    return sum;
  });
  measure('rank', positions.length, () => {
    let sum = 0;
    for (let i = 0; i < positions.length; i++) sum = (sum + bits.rank(positions[i])) | 0;
    return sum;
  });
  measure('select', ranks.length, () => {
    let sum = 0;
    for (let i = 0; i < ranks.length; i++) sum = (sum + bits.select(ranks[i])) | 0;
    return sum;
  });
}
