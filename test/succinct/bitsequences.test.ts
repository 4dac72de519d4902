/** One contract for every codec, against a plain list of positions. */

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../datasets/random.js';
import { CHOICES } from '../../src/builder/options/choices.js';
import { countBits, onesAt } from '../../succinct/bits/bitsequence.js';
import { PlainBits, writePlain } from '../../succinct/bits/plain.js';
import { loadBundled } from '../support/native.js';
import { runs, THOROUGH } from '../support/runs.js';
import { range, saved } from '../support/structures.js';

const { estimateBits, readBitsequence, writeBits } = loadBundled('succinct/bits/registry.ts');
const named = (name) => (source) => saved((out) => writeBits(out, name, source), readBitsequence);
const CODECS = {
  ...Object.fromEntries(CHOICES.bits.map((name) => [name, named(name)])),
  'plain, long blocks': (source) =>
    saved(
      (out) => writePlain(out, source, 3),
      (from) => new PlainBits(from),
    ),
};

const sourceOf = (bits) =>
  onesAt(
    bits.flatMap((bit, i) => (bit ? [i] : [])),
    bits.length,
  );

/** The first wrong answer, if there is one. */
function faultIn(make, bits) {
  const { loaded } = make(sourceOf(bits));
  let rank = bits.filter(Boolean).length;
  if (loaded.length !== bits.length || loaded.ones !== rank) return 'counts';
  if (loaded.select(rank) !== bits.length) return 'select past the last';
  for (let i = bits.length, next = bits.length; i >= 0; i--) {
    if (bits[i]) [next, rank] = [i, rank - 1];
    if (i < bits.length && loaded.access(i) !== Boolean(bits[i])) {
      return `access ${i} of ${bits.length}`;
    }
    if (loaded.rank(i) !== rank) return `rank ${i} of ${bits.length}`;
    if (loaded.nextOne(i) !== next) return `nextOne ${i} of ${bits.length}`;
    if (bits[i] && loaded.select(rank) !== i) return `select ${rank} of ${bits.length}`;
  }
}

function randomBits(length, density, seed = 1) {
  const random = new Random(seed);
  return range(length).map(() => random.next() < density);
}

const inRuns = (lengths) => lengths.flatMap((length, i) => Array(length).fill(i % 2));

describe.each(Object.entries(CODECS))('%s', (_, make) => {
  const faults = (lists) => lists.flatMap((bits) => faultIn(make, bits) ?? []);

  test('every list of up to 9 bits', () => {
    expect(
      faults(
        range(10).flatMap((length) =>
          range(2 ** length).map((n) => range(length).map((i) => (n >> i) & 1)),
        ),
      ),
    ).toEqual([]);
  });

  test('empty, full and random, at all small lengths and around block edges', () => {
    const edges = [480, 512, 960, 4096, 65_536].flatMap((edge) => [edge - 1, edge, edge + 1]);
    const lengths = [...range(270), ...edges];
    expect(
      faults(
        lengths.flatMap((length) =>
          [0, 0.03, 0.5, 1].map((density) => randomBits(length, density, length)),
        ),
      ),
    ).toEqual([]);
  });

  test('runs of any length', () => {
    const run = fc.oneof(fc.nat(3), fc.nat(70), fc.nat(9000));
    fc.assert(
      fc.property(
        fc.array(run, { maxLength: 30 }),
        (lengths) => faultIn(make, inRuns(lengths)) === undefined,
      ),
      { numRuns: runs(32) },
    );
    expect(faults([inRuns([70_000, 3, 140_000, 70_000, 1, 1])])).toEqual([]);
  });
});

test.runIf(THOROUGH).each(CHOICES.bits)('%s is right beyond 2^32 bits', (name) => {
  const runs = [
    [5, 9],
    [2 ** 31 - 2, 2 ** 31 + 70],
    [2 ** 32 - 40, 2 ** 32 + 40],
    [2 ** 32 + 99_999, 2 ** 32 + 100_000],
  ];
  const length = 2 ** 32 + 100_100;
  const { loaded } = named(name)({
    length,
    forEachRun: (visit) => runs.forEach(([start, end]) => visit(start, end)),
  });
  const ones = runs.flatMap(([start, end]) => range(end - start).map((i) => start + i));
  expect(ones.map((_, rank) => loaded.select(rank))).toEqual(ones);
  for (const position of [0, 10, 2 ** 32 + 5000, length - 1, ...ones, ...runs.flat()]) {
    expect([loaded.access(position), loaded.rank(position), loaded.nextOne(position)]).toEqual([
      ones.includes(position),
      ones.filter((one) => one < position).length,
      ones.find((one) => one >= position) ?? length,
    ]);
  }
});

test.runIf(THOROUGH).each(['plain', 'runs'])('%s counts more than 2^32 ones', (name) => {
  const length = 2 ** 32 + 1000;
  const { loaded } = named(name)({ length, forEachRun: (visit) => visit(7, length - 1) });
  expect([loaded.ones, loaded.rank(2 ** 32 + 500), loaded.select(2 ** 32 + 1)]).toEqual([
    length - 8,
    2 ** 32 + 493,
    2 ** 32 + 8,
  ]);
});

describe('space', () => {
  const n = 400_000;
  const entropy = (p) => -p * Math.log2(p) - (1 - p) * Math.log2(1 - p);
  const BOUNDS = {
    plain: ({ ones }) => 1.25 * n + ones / 4,
    rrr: ({ ones }) => n * entropy(ones / n) + (5 * n) / 15,
    sparse: ({ ones }) => ones * (3.5 + Math.log2(n / ones)),
    delta: ({ ones }) =>
      ones * (2.5 + Math.log2(n / ones) + 2 * Math.log2(1 + Math.log2(n / ones))),
    runs: ({ ones, runs }) => runs * (7 + Math.log2(n / runs) + Math.log2(ones / runs)),
  };
  const samples = [randomBits(n, 0.01), randomBits(n, 0.5), inRuns(Array(400).fill(1000))].map(
    sourceOf,
  );

  test.each(CHOICES.bits)('%s keeps its bound, and its estimate is near', (name) => {
    for (const source of samples) {
      const { bytes } = named(name)(source);
      expect(bytes).toBeLessThan(BOUNDS[name](countBits(source)) / 8 + 256);
      expect(estimateBits(name, countBits(source)) / bytes).toBeGreaterThan(0.7);
      expect(estimateBits(name, countBits(source)) / bytes).toBeLessThan(1.3);
    }
  });
});
