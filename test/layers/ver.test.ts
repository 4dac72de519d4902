/** One contract for every ver-layer over every bitsequence, against a matrix of booleans. */

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../datasets/random.js';
import { Block } from '../../layers/block.js';
import { countMatrix } from '../../layers/ver/estimate.js';
import { readVerLayer } from '../../layers/ver/registry.js';
import { TurnLists } from '../../layers/ver/ver-layer.js';
import { writeVerLayer } from '../../layers/ver/write.js';
import { CHOICES } from '../../src/builder/options/choices.js';
import { ListInterner } from '../../succinct/buffers/list-interner.js';
import { runs } from '../support/runs.js';
import { range, saved } from '../support/structures.js';

const turnsOf = (row) =>
  row.flatMap((holds, version) => (holds !== (row[version - 1] ?? false) ? [version] : []));

function historiesOf(matrix, versions) {
  const lists = new ListInterner();
  const numbers = Int32Array.from(matrix.map(turnsOf), (turns) =>
    lists.intern(Int32Array.from(turns), 0, turns.length),
  );
  return { versions, turns: lists.view(), numbers };
}

function make(matrix, versions, options) {
  let name;
  const { loaded, bytes } = saved(
    (out) => (name = writeVerLayer(out, historiesOf(matrix, versions), options)),
    (from) => readVerLayer(name, from, { triples: matrix.length, versions }),
  );
  return { layer: loaded, name, bytes };
}

function verdictOf(row, { kind, from, to }) {
  if (kind === 'diff') return row[from] === row[to] ? 0 : row[to] ? 1 : 2;
  return Number(row.slice(from, to + 1)[kind === 'any' ? 'some' : 'every'](Boolean));
}

function expectFilter(layer, matrix, versionTest, [start, end], limit) {
  const filter = layer.filter(versionTest);
  const verdicts = matrix.map((row) => verdictOf(row, versionTest));
  const expected = verdicts.flatMap((verdict, id) =>
    verdict && id >= start && id < end ? [`${id}:${verdict}`] : [],
  );
  const block = new Block();
  const collected = [];
  for (let id = start; id < end; ) {
    id = filter.collect(id, end, block, limit);
    expect(block.length).toBeLessThanOrEqual(limit);
    collected.push(...range(block.length).map((row) => `${block.ids[row]}:${block.verdicts[row]}`));
  }
  expect([
    collected.join(),
    filter.count(start, end),
    matrix.map((_, id) => filter.verdict(id)).join(),
  ]).toEqual([expected.join(), expected.length, verdicts.join()]);
}

function expectTurns(layer, matrix, ids) {
  const block = new Block();
  for (const id of ids) block.add(id, 1);
  const lists = new TurnLists();
  layer.readTurns(block, lists);
  const found = ids.map((_, row) =>
    lists.turns.items.subarray(lists.starts.items[row], lists.starts.items[row + 1]).join(),
  );
  expect(found).toEqual(ids.map((id) => turnsOf(matrix[id]).join()));
}

const matrices = fc.constantFrom(1, 2, 5, 33).chain((versions) => {
  const row = fc.oneof(
    fc.constant(Array(versions).fill(true)),
    fc.array(fc.boolean(), { minLength: versions, maxLength: versions }),
  );
  const runs = fc.array(fc.tuple(row, fc.constantFrom(1, 1, 2, 31, 64)), {
    maxLength: 25,
    size: 'max',
  });
  return runs.map((list) => ({
    versions,
    matrix: list.flatMap(([bits, count]) => Array(count).fill(bits)),
  }));
});
const pair = fc.tuple(fc.nat(), fc.nat());
const ascending = (numbers, limit) => numbers.map((number) => number % limit).sort((a, b) => a - b);

describe.each(CHOICES.verLayer)('%s', (verLayer) => {
  test.each(CHOICES.bits)('over %s', (bits) => {
    fc.assert(
      fc.property(
        matrices,
        pair,
        pair,
        fc.boolean(),
        ({ matrix, versions }, someVersions, someIds, compact) => {
          const { layer } = make(matrix, versions, {
            verLayers: [verLayer],
            bits: [bits],
            compact,
          });
          const [from, to] = ascending(someVersions, versions);
          for (const [kind, a, b] of [
            ['any', to, to],
            ['any', from, to],
            ['all', from, to],
            ['diff', from, to],
            ['diff', to, from],
          ]) {
            expectFilter(layer, matrix, { kind, from: a, to: b }, [0, matrix.length], 1024);
            expectFilter(
              layer,
              matrix,
              { kind, from: a, to: b },
              ascending(someIds, matrix.length + 1),
              5,
            );
          }
          const ids = range(Math.min(1024, matrix.length));
          expectTurns(layer, matrix, ids.slice(2));
          expectTurns(layer, matrix, ids.filter((id) => id % 3 === 0).reverse());
        },
      ),
      { numRuns: runs(120), examples: [[{ matrix: [], versions: 2 }, [0, 1], [0, 0], false]] },
    );
  });
});

test('the counts behind the estimates are exact', () => {
  fc.assert(
    fc.property(matrices, ({ matrix, versions }) => {
      const count = (holds) =>
        matrix.flatMap((row, id) => row.filter((bit, v) => bit && holds(id, v))).length;
      expect(countMatrix(historiesOf(matrix, versions))).toMatchObject({
        ones: count(() => true),
        runsInTriples: count((id, v) => !matrix[id][v - 1]),
        runsInVersions: count((id, v) => !matrix[id - 1]?.[v]),
      });
    }),
  );
});

test('left to choose, the writer takes the smallest layer', () => {
  const random = new Random(7);
  const unshared = range(3000).map(() => range(64).map(() => random.next() < 0.5));
  const shared = range(3000).map((id) => unshared[id >> 8]);
  const build = (matrix, verLayers) =>
    make(matrix, 64, { verLayers, bits: ['plain'], compact: false });
  expect([unshared, shared].map((matrix) => build(matrix, CHOICES.verLayer).name)).toEqual([
    'vpt',
    'histories',
  ]);
  expect(build(unshared, CHOICES.verLayer).bytes).toBeLessThan(
    build(unshared, ['histories']).bytes / 2,
  );
});

test('histories grow with the changes, and not with the versions', () => {
  const size = (versions) => {
    const matrix = range(2000).map((id) => range(versions).map((version) => version >= id >> 7));
    return make(matrix, versions, { verLayers: ['histories'], bits: ['plain'], compact: false })
      .bytes;
  };
  expect(size(1000)).toBe(size(20));
  expect(size(20)).toBeLessThan(2000 / 4);
});
