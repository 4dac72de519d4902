import fc from 'fast-check';
import { DataFactory } from 'n3';
import { beforeAll, describe, expect, test } from 'vitest';
import { Random } from '../../datasets/random.js';
import { expectAgreement } from '../support/agreement.js';
import { build, lineOf } from '../support/archives.js';
import { watchDecoding } from '../support/decoding.js';
import { doc, triple } from '../support/files.js';
import { Model, modelArbitrary, patternArbitrary, shapesOf } from '../support/model.js';
import { runs, THOROUGH } from '../support/runs.js';
import { range } from '../support/structures.js';
import { settingsArbitrary } from '../support/variants.js';

const query = fc.tuple(
  patternArbitrary,
  fc.nat(),
  fc.nat(),
  fc.record({ offset: fc.nat(8), limit: fc.nat(8) }),
);

test('mat, diff and ver agree with the model, from dumps and from changesets', async () => {
  await fc.assert(
    fc.asyncProperty(
      modelArbitrary,
      fc.boolean(),
      settingsArbitrary,
      fc.array(query, { minLength: 25, maxLength: 25 }),
      async (model, asDumps, settings, queries) => {
        const { archive } = await build(asDumps ? model.dumps() : model.changesets(), settings);
        expect(archive.versions.map((row) => row.triples)).toEqual(
          range(model.size).map((v) => model.mat({}, v).length),
        );
        const [, first, second, somePage] = queries[0];
        const quad = [...model.triples.values()][first % model.triples.size];
        for (const pattern of quad ? shapesOf(quad.terms) : []) {
          expectAgreement(
            archive,
            model,
            pattern,
            first % model.size,
            second % model.size,
            somePage,
          );
        }
        archive.verify();
        for (const [pattern, from, to, page] of queries) {
          expectAgreement(archive, model, pattern, from % model.size, to % model.size, page);
        }
      },
    ),
    { numRuns: runs(150) },
  );
});

test('pages are right across blocks, in all eight shapes', async () => {
  const random = new Random(3);
  const name = (kind, count) => `<ex:${kind}${Math.floor(count * random.next() ** 4)}>`;
  const pool = range(12_000).map(() => [name('n', 900), name('p', 6), name('n', 2500)]);
  const model = new Model(range(3).map(() => pool.filter(() => random.next() < 0.7)));
  const { archive } = await build(model.dumps());
  for (const pattern of shapesOf(['<ex:n0>', '<ex:p0>', '<ex:n0>'])) {
    for (const offset of [0, 1023, 1025, 4000]) {
      expectAgreement(archive, model, pattern, 0, 2, { offset, limit: 1100 });
    }
  }
});

describe('the library', () => {
  let archive;
  beforeAll(async () => {
    const files = {
      '2.nt': doc('"a"', '"b"@en-GB', '_:x'),
      '7.nt': doc('"a"'),
      'r-2024-01-15.nt': doc('"a"', '"c"'),
      'r-2024-03-01T120000Z.nt': doc('"c"'),
    };
    ({ archive } = await build(files));
  });

  test('takes terms of any factory', () => {
    const { literal, blankNode, variable, namedNode } = DataFactory;
    const found = (object) =>
      Array.from(archive.mat({ subject: variable('s'), predicate: null, object }, 0), lineOf);
    expect(found(literal('b', 'EN-gb'))).toEqual([triple('"b"@en-gb')]);
    expect(found(blankNode('x'))).toEqual([triple('_:x')]);
    expect(found('"\\u0061"^^<http://www.w3.org/2001/XMLSchema#string>')).toEqual([triple('"a"')]);
    expect(found(namedNode('not an IRI'))).toEqual([]);
    const [quad] = archive.mat({ object: '"a"' }, 0);
    expect(quad.equals(DataFactory.quad(namedNode('ex:s'), namedNode('ex:p'), literal('a')))).toBe(
      true,
    );
  });

  test('results repeat and interleave', () => {
    const results = archive.ver();
    const nested = [...results].flatMap(() => [...results].map((row) => lineOf(row.quad)));
    expect(nested).toHaveLength(16);
    expect(nested.slice(0, 4)).toEqual(nested.slice(12));
  });

  test('a count decodes no term', async () => {
    const { archive } = await build({ '1.nt': doc('"a"', '"b"'), '2.nt': doc('"b"', '"c"') });
    const decoded = watchDecoding();
    const changes = archive.diff(null, 0, 1);
    expect([changes.count(), decoded()]).toEqual([2, 0]);
    expect([[...changes].length, decoded()]).toEqual([2, 4]);
  });

  test.each([
    [undefined, 3],
    [2, 2],
    ['1', 1],
    ['7', 1],
    ['version:2', 2],
    ['label:2', 0],
    ['latest', 3],
    ['latest~3', 0],
    ['r-2024-01-15~1', 1],
    ['2024-01-15', 2],
    ['2024-03-01T11:59Z', 2],
    ['2024-03-01T13:00+01:00', 3],
    ['2024-03-01', 3],
    [new Date('2024-02-01'), 2],
  ])('the selector %s names version %i', (selector, index) => {
    expect(archive.indexOf(selector)).toBe(index);
  });

  test.each([
    ['2', /version:2 or label:2/],
    [4, /0 to 3/],
    [-1, /0 to 3/],
    [0.5, /0 to 3/],
    ['nope', /unknown version 'nope'/],
    ['latest~4', /0 to 3/],
    ['version:9~6', /0 to 3/],
    ['2023-12-31', /first date is 2024-01-15/],
    ['2024-02-30', /unknown/],
    ['', /unknown/],
  ])('the selector %s is refused', (selector, message) => {
    expect(() => archive.mat({}, selector)).toThrow(
      expect.objectContaining({ code: 'BAD_VERSION', message: expect.stringMatching(message) }),
    );
  });

  test.each([
    ['BAD_PATTERN', () => archive.mat({ subject: 'http://example.org/bare' })],
    ['BAD_PATTERN', () => archive.mat('?s ?p ?o')],
    ['BAD_PATTERN', () => archive.mat({ object: 5 })],
    ['BAD_OPTION', () => archive.mat({}, 0, { limit: -1 })],
    ['BAD_OPTION', () => archive.ver({}, { offset: 1.5 })],
  ])('bad arguments give %s', (code, call) => {
    expect(call).toThrow(expect.objectContaining({ code }));
  });
});

test.runIf(THOROUGH)(
  'long terms are decoded a few at a time, and none is lost between batches',
  async () => {
    const random = new Random(12);
    const noise = () =>
      range(40_000)
        .map(() => random.below(36).toString(36))
        .join('');
    const model = new Model([range(100).map((i) => [`<ex:s${i}>`, '<ex:p>', `"${noise()}"`])]);
    const { archive } = await build(model.dumps());
    const decoded = watchDecoding();
    archive.mat({ predicate: '<ex:p>' })[Symbol.iterator]().next();
    expect(decoded()).toBeGreaterThanOrEqual(3);
    expect(decoded()).toBeLessThan(2 * 100);
    for (const predicate of ['<ex:p>', undefined]) {
      expectAgreement(archive, model, { predicate }, 0, 0, { offset: 70, limit: 20 });
    }
  },
);

test('a misspelt key is refused, and any other extra key is not', async () => {
  const { archive } = await build({ 'a.nt': doc('"a"', '"b"') });
  for (const key of ['s', 'o', 'Subject', 'subjcet', 'pred', 'objects']) {
    expect(() => archive.mat({ [key]: '"a"' }), key).toThrow(/is unknown\. Write/);
  }
  expect(() => archive.join([{ object: '?o', At: 0 }])).toThrow(/Write 'at'/);
  expect(() => archive.mat({}, 0, { limt: 1 })).toThrow(/Write 'limit'/);
  expect(
    archive
      .mat({ object: '"a"', o: 1, id: 7, note: 'mine', project: 'x' }, 0, { limit: 1, cursor: 2 })
      .count(),
  ).toBe(1);
  expect((await build({ 'a.nt': doc('"a"') }, { reLabel: true })).warnings).toEqual([
    expect.stringContaining("Write 'relabel'"),
  ]);
});

test('a key two edits from a known one is not taken for it', async () => {
  const { archive } = await build({ 'a.nt': doc('"a"') });
  for (const key of ['objcxt', 'objxet', 'observer']) {
    expect(archive.mat({ [key]: 1 }).count(), key).toBe(1);
  }
});
