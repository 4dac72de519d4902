/** One contract for every rdf-layer, against the list of triples that it was written from. */

import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Random } from '../../datasets/random.js';
import { Block } from '../../layers/block.js';
import { readRdfLayer, writeRdfLayer } from '../../layers/rdf/registry.js';
import { EVERY_TRIPLE } from '../../layers/ver/ver-layer.js';
import { CHOICES } from '../../src/builder/options/choices.js';
import { runs, THOROUGH } from '../support/runs.js';
import { range, saved } from '../support/structures.js';

const VARIANTS = [
  ...CHOICES.rdfcsaVariant.map((rdfcsaVariant) => ({
    rdfLayer: 'rdfcsa',
    rdfcsaVariant,
    psiPeriod: 8,
  })),
  ...[0, 1, 5].map((wideLevels) => ({ rdfLayer: 'k2', wideLevels })),
  { rdfLayer: 'hdt' },
];

const bySpo = (a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];

/** Distinct triples in SPO order, with dense IDs. */
function normalize(raw) {
  const ids = range(3).map(
    (role) =>
      new Map([...new Set(raw.map((t) => t[role]))].sort((a, b) => a - b).map((id, i) => [id, i])),
  );
  return [
    ...new Map(raw.map((t) => [t.join(), t.map((id, role) => ids[role].get(id))])).values(),
  ].sort(bySpo);
}

function make(triples, options) {
  const [subjects, predicates, objects] = range(3).map((role) =>
    Int32Array.from(triples, (t) => t[role]),
  );
  const size = (column) => new Set(column).size;
  const counts = {
    triples: triples.length,
    subjects: size(subjects),
    predicates: size(predicates),
    objects: size(objects),
  };
  let order;
  const { loaded, bytes } = saved(
    (out) => (order = writeRdfLayer(out, { counts, subjects, predicates, objects }, options)),
    (from) => readRdfLayer(options.rdfLayer, from, counts),
  );
  return {
    layer: loaded,
    bytes,
    counts,
    byId: order ? Array.from(order, (index) => triples[index]) : triples,
  };
}

/**
 * Rows of tripleID, subject, predicate and object. Only the tripleIDs that `keep` are completed.
 */
function rowsOf(matches, limit, keep) {
  const block = new Block();
  const rows = [];
  for (let position = matches.start; ; ) {
    if (matches.contiguous) position = EVERY_TRIPLE.collect(position, matches.end, block, limit);
    else matches.advance(block, limit);
    if (block.length === 0) return rows.sort((a, b) => a[0] - b[0]);
    const kept = range(block.length).filter((row) => keep(block.ids[row]));
    kept.forEach((row, to) => block.move(row, to));
    block.length = kept.length;
    if (kept.length > 0) matches.complete(block);
    rows.push(
      ...range(block.length).map((row) => [
        block.ids[row],
        ...block.columns.slice(0, 3).map((column) => column[row]),
      ]),
    );
  }
}

function expectContract(triples, options, probes, limit) {
  const { layer, byId, counts } = make(triples, options);
  const sizes = [counts.subjects, counts.predicates, counts.objects];
  for (const probe of triples.length > 0 ? probes : [[0, 0, 0]]) {
    for (const shape of range(triples.length > 0 ? 8 : 1)) {
      const pattern = probe.map((id, role) => (shape & (1 << role) ? id % sizes[role] : -1));
      const expected = byId.flatMap((t, id) =>
        pattern.every((part, role) => part < 0 || part === t[role]) ? [[id, ...t]] : [],
      );
      for (const keep of [() => true, (id) => id % 37 < 2]) {
        expect(rowsOf(layer.match(...pattern), limit, keep).join(' ')).toBe(
          expected.filter(([id]) => keep(id)).join(' '),
        );
      }
      const matches = layer.match(...pattern);
      expect(
        matches.contiguous ? matches.end - matches.start : (matches.size ?? expected.length),
      ).toBe(expected.length);
    }
  }
}

function skewed(count, sizes, seed) {
  const random = new Random(seed);
  return normalize(
    range(count).map(() => sizes.map((size) => Math.floor(size * random.next() ** 3))),
  );
}

const MANY_PREDICATES = skewed(150_000, [40_000, 40_000, 40_000], 6);

describe.each(VARIANTS)('%j', (options) => {
  test('small graphs, and none', () => {
    const triple = fc.tuple(fc.nat(20), fc.nat(3), fc.nat(20));
    fc.assert(
      fc.property(
        fc.array(triple, { maxLength: 90, size: 'max' }),
        fc.array(triple, { maxLength: 3 }),
        (raw, probes) => {
          const triples = normalize(raw);
          expectContract(triples, options, [...probes, ...triples.slice(-1)], 3);
        },
      ),
      {
        numRuns: runs(40),
        examples: [
          [[], []],
          [[[0, 0, 0]], []],
        ],
      },
    );
  });

  test('a full matrix, and a skewed graph of many blocks', () => {
    expectContract(
      range(17 * 17 * 2).map((i) => [Math.floor(i / 34), Math.floor(i / 17) % 2, i % 17]),
      options,
      [[8, 1, 16]],
      1024,
    );
    const triples = skewed(9000, [3000, 40, 5000], 5);
    expectContract(triples, options, [[0, 0, 0], triples[4000], triples.at(-1)], 1024);
  });

  test('stays small with tens of thousands of predicates', () => {
    const { bytes, counts } = make(MANY_PREDICATES, options);
    expect(counts.predicates).toBeGreaterThan(25_000);
    // Random triples cannot shrink, so the bounds are those of the layouts: rows take 18 bits, IDs
    // 16, and a path in the trees at most 5 × 16 + 3 × 4. A predicate may add 100 bits, not a
    // header.
    const perTriple = { rdfcsa: 3 * 18 + 12, hdt: 2 * 18 + 2 * 16 + 5, k2: 92 + 16 }[
      options.rdfLayer
    ];
    expect(8 * bytes).toBeLessThan(perTriple * counts.triples + 100 * counts.predicates);
  });
});

test.runIf(THOROUGH)(
  'k2 is far below the IDs themselves on clustered triples, however many predicates they have',
  () => {
    const triples = normalize(
      range(400_000).map((i) => [i >> 3, ((i >> 7) << 3) | (i & 7), i >> 3]),
    );
    const { bytes, counts } = make(triples, { rdfLayer: 'k2', wideLevels: 5 });
    expect(counts.predicates).toBe(25_000);
    expect((8 * bytes) / triples.length).toBeLessThan(14);
  },
);

test('RDFCSA refuses rows that run backwards, as damage can make them', () => {
  const { layer } = make(
    normalize(range(6).map((i) => [i, i % 2, i])),
    VARIANTS.find(({ rdfLayer }) => rdfLayer === 'rdfcsa'),
  );
  vi.spyOn(layer.predicateStarts, 'startOf').mockImplementation((predicate) => 5 - predicate);
  expect(() => layer.match(-1, 0, -1)).toThrow('a row is out of range');
});
