import fc from 'fast-check';
import { DataFactory } from 'n3';
import { expect, test, vi } from 'vitest';
import { Random } from '../../datasets/random.js';
import { CHOICES } from '../../src/builder/options/choices.js';
import { Leapfrog } from '../../src/query/join/leapfrog.js';
import { RowIndex } from '../../src/query/join/row-index.js';
import { expectAnswer, verLine } from '../support/agreement.js';
import { build, lineOf, spell } from '../support/archives.js';
import { doc } from '../support/files.js';
import { Model, modelArbitrary, patternArbitrary, patternWith } from '../support/model.js';
import { runs, THOROUGH } from '../support/runs.js';
import { range } from '../support/structures.js';

const rowText = (row, text = String) =>
  Object.entries(row)
    .map(([name, value]) => `${name}=${Array.isArray(value) ? value.join(' ') : text(value)}`)
    .sort()
    .join('; ');

function expectJoin(archive, model, patterns, page) {
  const expected = model.join(patterns).map((row) => rowText(row));
  expectAnswer(
    (p) => archive.join(patterns, p),
    (row) => rowText(row, spell),
    expected,
    page,
  );
  return expected.length;
}

const page = fc.record({ offset: fc.nat(5), limit: fc.nat(5) });
const joinPattern = fc.tuple(
  patternWith(['?', '?x', '?y', '?z', '?x', '?y'], 3),
  fc.oneof(fc.nat(), fc.constantFrom('?v', '?v', '?w')),
);
const joins = fc.array(fc.tuple(fc.array(joinPattern, { maxLength: 3 }), page), {
  minLength: 15,
  maxLength: 15,
});
const ranges = fc.array(fc.tuple(patternArbitrary, fc.nat(), fc.nat(), page), {
  minLength: 8,
  maxLength: 8,
});

test.each(CHOICES.rdfLayer)(
  'joins, ranges and changes agree with the model on %s',
  async (rdfLayer) => {
    let rows = 0;
    await fc.assert(
      fc.asyncProperty(
        modelArbitrary,
        fc.constantFrom(...CHOICES.verLayer),
        joins,
        ranges,
        async (model, verLayer, someJoins, someRanges) => {
          const { archive } = await build(model.dumps(), { rdfLayer, verLayer });
          for (const [parts, somePage] of someJoins) {
            rows += expectJoin(
              archive,
              model,
              parts.map(([pattern, at]) => ({
                ...pattern,
                at: typeof at === 'number' ? at % model.size : at,
              })),
              somePage,
            );
          }
          for (const [pattern, a, b, somePage] of someRanges) {
            const within = [a % model.size, b % model.size].sort();
            expectAnswer(
              (p) => archive.mat(pattern, { any: within }, p),
              lineOf,
              model.during(pattern, within, 'some'),
              somePage,
            );
            expectAnswer(
              (p) => archive.mat(pattern, { all: within.join('..') }, p),
              lineOf,
              model.during(pattern, within, 'every'),
              somePage,
            );
            expectAnswer(
              (p) => archive.ver(pattern, { ...p, within }),
              verLine,
              model.ver(pattern, within),
              somePage,
            );
            expect(archive.changes(pattern)).toEqual(model.changes(pattern));
          }
        },
      ),
      { numRuns: runs(96) },
    );
    expect(rows).toBeGreaterThan(runs(96) * 10);
  },
);

test.runIf(THOROUGH).each(CHOICES.rdfLayer)(
  'large joins turn from chaining to merging, and stay right, on %s',
  async (rdfLayer) => {
    const random = new Random(9);
    const pool = range(2400).map((i) => [
      `<ex:n${random.below(500)}>`,
      `<ex:n${i % 3}>`,
      `<ex:n${random.below(700)}>`,
    ]);
    const model = new Model(range(4).map(() => pool.filter(() => random.next() < 0.7)));
    const { archive } = await build(model.dumps(), { rdfLayer });
    const seek = vi.spyOn(RowIndex.prototype, 'find');
    const at = (subject, predicate, object, version) => ({
      subject,
      predicate,
      object,
      at: version,
    });
    for (const patterns of [
      [at('?a', '<ex:n0>', '?b', 0), at('?a', '<ex:n1>', '?c', 3)],
      [
        at('?a', '<ex:n0>', '?b', '?v'),
        at('?b', '<ex:n1>', '?c', '?v'),
        at('?d', '<ex:n2>', '?c', '?v'),
      ],
      [at('?a', '?p', '?b', 1), at('?p', '<ex:n1>', '?c', 2)],
    ]) {
      expect(expectJoin(archive, model, patterns, { offset: 300, limit: 300 })).toBeGreaterThan(
        300,
      );
    }
    expect(seek).toHaveBeenCalled();
    seek.mockRestore();
  },
);

test('a cycle is joined by leapfrog, in steps that follow the data and not its square', async () => {
  const random = new Random(4);
  const people = 900;
  const triples = range(people).flatMap((i) => [
    [`<ex:n${i}>`, '<ex:type>', `<ex:t${i % 3}>`],
    [`<ex:n${i}>`, '<ex:knows>', `<ex:n${random.below(people)}>`],
  ]);
  const model = new Model([triples, triples.filter(() => random.next() < 0.8)]);
  const { archive } = await build(model.dumps());
  const steps = vi.spyOn(Leapfrog.prototype, 'advance');
  const patterns = [
    { subject: '?a', predicate: '<ex:type>', object: '?t', at: '?v' },
    { subject: '?a', predicate: '<ex:knows>', object: '?b', at: '?v' },
    { subject: '?b', predicate: '<ex:type>', object: '?t', at: '?v' },
  ];
  expect([...archive.join(patterns)].length).toBeGreaterThan(people / 4);
  expect(steps.mock.calls.length).toBeGreaterThan(people);
  expect(steps.mock.calls.length).toBeLessThan(8 * people);
  steps.mockRestore();
  expectJoin(archive, model, patterns, { offset: 10, limit: 10 });
});

test('variables may have any name and come from any factory; bad joins and ranges are refused', async () => {
  const { archive } = await build({ '1.nt': doc('"a"'), '2.nt': doc('"a"') });
  const [row] = archive.join([{ object: '?__proto__', at: DataFactory.variable('when') }]);
  expect(Object.entries(row)).toEqual([
    ['__proto__', expect.objectContaining({ value: 'a' })],
    ['when', [[0, 1]]],
  ]);
  expect(() => archive.join([{ object: '?v', at: '?v' }])).toThrow(
    /both for a version and for a term/,
  );
  expect(() => archive.join([{ at: 2 }])).toThrow(/0 to 1/);
  expect(() => archive.mat({}, { any: '1..0' })).toThrow(/backwards/);
  expect(() => archive.mat({}, { all: '1' })).toThrow(/no range/);
  expect(archive.mat({}, { all: '..' }).count()).toBe(1);
});

test('a few look-ups into a large pattern make no table of it', async () => {
  const few = range(200).map((i) => [`<ex:a${i}>`, '<ex:few>', `<ex:n${i}>`]);
  const many = range(4000).map((i) => [`<ex:n${i}>`, '<ex:many>', `"${i}"`]);
  const { archive } = await build(new Model([[...few, ...many]]).dumps());
  const seek = vi.spyOn(RowIndex.prototype, 'find');
  const rows = archive.join([
    { subject: '?a', predicate: '<ex:few>', object: '?n' },
    { subject: '?n', predicate: '<ex:many>', object: '?x' },
  ]);
  expect([[...rows].length, seek.mock.calls.length]).toEqual([200, 0]);
});
