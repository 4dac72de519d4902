import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../datasets/random.js';
import { ByteReader, CorruptError, toBytes } from '../../succinct/buffers/bytes.js';
import { ListInterner, rankByUse } from '../../succinct/buffers/list-interner.js';
import { readWide } from '../../succinct/buffers/words.js';
import { BitWriter } from '../../succinct/codes/bit-writer.js';
import {
  canonicalCodes,
  codeLengths,
  readCodeShape,
  writeCodeShape,
} from '../../succinct/codes/huffman.js';
import { Dac, writeDac } from '../../succinct/integers/dac.js';
import { GapSequence, writeGapSequence } from '../../succinct/integers/gap-sequence.js';
import { GroupStarts, writeGroupStarts } from '../../succinct/integers/group-starts.js';
import { Offsets, writeOffsets } from '../../succinct/integers/offsets.js';
import { PackedInts, writePackedInts } from '../../succinct/integers/packed-ints.js';
import { runs } from '../support/runs.js';
import { range, saved } from '../support/structures.js';

const sums = (steps) => steps.reduce((list, step) => [...list, list.at(-1) + step], [0]);
const anyInts = fc.array(fc.oneof(fc.nat(3), fc.nat(1000), fc.nat()), {
  maxLength: 200,
  size: 'max',
});
const ascending = fc
  .array(fc.oneof(fc.constant(1), fc.nat(5000)), { maxLength: 300, size: 'max' })
  .map(sums);

const SEQUENCES = {
  packed: (values) =>
    saved(
      (out) => writePackedInts(out, values),
      (from) => new PackedInts(from),
    ),
  ...Object.fromEntries(
    [1, 5, 32].map((period) => [
      `gaps, period ${period}`,
      (values) =>
        saved(
          (out) => writeGapSequence(out, Int32Array.from(values), period),
          (from) => new GapSequence(from),
        ),
    ]),
  ),
};

describe.each(Object.entries(SEQUENCES))('integer sequence: %s', (_, make) => {
  test('gives back every item, singly and in stretches', () => {
    fc.assert(
      fc.property(fc.oneof(anyInts, ascending), fc.nat(), (values, seed) => {
        const { loaded } = make(values);
        expect(range(loaded.length).map((i) => loaded.get(i))).toEqual(values);
        const start = seed % (values.length + 1);
        const out = new Int32Array(values.length - start);
        loaded.read(start, out.length, out);
        expect([...out]).toEqual(values.slice(start));
      }),
    );
  });

  test('finds lower bounds in an ascending stretch between others', () => {
    fc.assert(
      fc.property(anyInts, ascending, anyInts, (before, middle, after) => {
        const { loaded } = make([...before, ...middle, ...after]);
        const sought = middle.flatMap((value) => [value, value + 1]);
        const found = sought.map((value) =>
          loaded.lowerBound(before.length, before.length + middle.length, value),
        );
        expect(found).toEqual(
          sought.map((value) => before.length + middle.filter((item) => item < value).length),
        );
      }),
    );
  });
});

test('packed integers take their width, and runs of gaps almost nothing', () => {
  expect(SEQUENCES.packed(range(2 ** 14)).bytes).toBeLessThan((14 * 2 ** 14) / 8 + 32);
  expect(SEQUENCES['gaps, period 32'](range(2 ** 14)).bytes).toBeLessThan((1.2 * 2 ** 14) / 8);
});

test('directly addressable codes give back every item, at any depth', () => {
  fc.assert(
    fc.property(anyInts, fc.integer({ min: 1, max: 6 }), (some, levels) => {
      const values = [...some, ...range(2000).map((i) => i % 3), ...some];
      const { loaded } = saved(
        (out) => writeDac(out, Int32Array.from(values), levels),
        (from) => new Dac(from),
      );
      expect(range(loaded.length).map((i) => loaded.get(i))).toEqual(values);
    }),
    { numRuns: runs(160) },
  );
});

test('directly addressable codes pay for large values only where they are', () => {
  const values = Int32Array.from(range(50_000), (i) => (i % 100 === 0 ? 2 ** 30 : i % 4));
  expect(toBytes((out) => writeDac(out, values)).length).toBeLessThan((3.5 * values.length) / 8);
});

test('offsets and wide fields hold values beyond 2^32', () => {
  fc.assert(
    fc.property(
      fc.array(fc.oneof(fc.nat(9), fc.integer({ min: 0, max: 2 ** 44 })), { size: 'medium' }),
      (steps) => {
        const values = sums(steps);
        const { loaded } = saved(
          (out) => writeOffsets(out, values),
          (from) => new Offsets(from),
        );
        expect(values.map((_, i) => loaded.get(i))).toEqual(values);
        const bits = new BitWriter(0);
        for (const value of values) bits.write(value, 53);
        expect(values.map((_, i) => readWide(bits.finish(), 53 * i, 53))).toEqual(values);
      },
    ),
  );
});

test('group starts map rows to groups and back', () => {
  fc.assert(
    fc.property(
      fc.array(fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 400 })), { size: 'medium' }),
      (sizes) => {
        const starts = Int32Array.from(sums(sizes));
        const rows = starts.at(-1);
        const { loaded } = saved(
          (out) => writeGroupStarts(out, starts),
          (from) => new GroupStarts(from, sizes.length, rows),
        );
        expect(
          range(rows)
            .map((row) => loaded.groupOf(row))
            .join(),
        ).toBe(sizes.flatMap((size, group) => Array(size).fill(group)).join());
        expect(starts.map((_, group) => loaded.startOf(group))).toEqual(starts);
      },
    ),
    { numRuns: runs(160) },
  );
});

test('Huffman codes keep to their length limit and are saved as their shape', () => {
  const counts = range(40).map((i) => Math.floor(1.7 ** (39 - i)));
  const lengths = codeLengths(counts, 12);
  expect(Math.max(...lengths)).toBe(12);
  expect(lengths.reduce((sum, length) => sum + 2 ** -length, 0)).toBe(1);
  const { loaded } = saved((out) => writeCodeShape(out, lengths), readCodeShape);
  expect([...loaded]).toEqual(
    range(29).map((length) => lengths.filter((own) => own === length).length),
  );
  const words = Array.from(canonicalCodes(lengths), (code, i) =>
    code.toString(2).padStart(lengths[i], '0'),
  );
  expect(
    words.filter((word) => words.filter((other) => other.startsWith(word)).length > 1),
  ).toEqual([]);
});

test('lists are interned by content and ranked by use', () => {
  const random = new Random(1);
  const lists = range(3000).map(() =>
    Int32Array.from(range(random.below(4)), () => random.below(6)),
  );
  const interner = new ListInterner();
  const numbers = Int32Array.from(lists, (list) => interner.intern(list, 0, list.length));
  expect(interner.size).toBe(new Set(lists.map(String)).size);
  const { items, starts } = rankByUse(interner.view(), numbers);
  expect(Array.from(numbers, (number) => items.slice(starts[number], starts[number + 1]))).toEqual(
    lists,
  );
  const uses = range(interner.size).map(
    (rank) => numbers.filter((number) => number === rank).length,
  );
  expect(uses).toEqual(uses.toSorted((a, b) => b - a));
});

test('a field that claims more than there is, is refused before anything is allocated', () => {
  const bytes = toBytes((out) => out.uint(2 ** 31));
  expect(() => new ByteReader(bytes.buffer).array(Float64Array)).toThrow(CorruptError);
  expect(() => new ByteReader(new Uint8Array(16).fill(255).buffer).uint()).toThrow(CorruptError);
});
