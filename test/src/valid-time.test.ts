import fc from 'fast-check';
import { expect, test } from 'vitest';
import { answersOf, expectAgreement } from '../support/agreement.js';
import { build } from '../support/archives.js';
import { runVrdf } from '../support/command.js';
import { folderWith, put } from '../support/files.js';
import { ForkedModel, validIn } from '../support/forked-model.js';
import { append } from '../support/histories.js';
import { patternArbitrary } from '../support/model.js';
import { runs } from '../support/runs.js';
import { settingsArbitrary } from '../support/variants.js';

const BOUNDS = ['<https://schema.org/validFrom>', '<http://schema.org/validThrough>'];
const REIFIES = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies>';
const TRIPLES = [
  '<ex:a> <ex:p> <ex:b>',
  '<ex:b> <ex:p> "x y"',
  '<ex:b> <ex:q> <ex:a>',
  '_:n1 <ex:p> <<( <ex:a> <ex:p> <ex:b> )>>',
];
const REIFIERS = ['<ex:r>', '_:r1', '_:r2'];
const YEARS = [2001, 2002, 2003];

const some = (items) => fc.constantFrom(...items);
const linesIn = (graphs) =>
  fc.array(
    fc
      .tuple(
        fc.oneof(
          some(TRIPLES),
          fc
            .tuple(some(REIFIERS), some(TRIPLES))
            .map(([node, own]) => `${node} ${REIFIES} <<( ${own} )>>`),
          fc
            .tuple(some([...REIFIERS, '<ex:g>']), some(BOUNDS), some(YEARS))
            .map(([node, bound, year]) => `${node} ${bound} "${year}"`),
        ),
        some(graphs),
      )
      .map(([triple, graph]) => `${triple}${graph} .`),
    { minLength: 12, maxLength: 24 },
  );
const versionsArbitrary = some([[''], ['', ' <ex:g>', ' <ex:h>']])
  .chain(linesIn)
  .chain((pool) =>
    fc.array(fc.subarray([...new Set(pool)], { minLength: new Set(pool).size >> 1 }), {
      minLength: 4,
      maxLength: 4,
    }),
  );

test('a valid time answers as an archive without the hidden quads, on any branch', async () => {
  let hidden = 0;
  await fc.assert(
    fc.asyncProperty(
      versionsArbitrary,
      settingsArbitrary,
      some(YEARS),
      fc.boolean(),
      patternArbitrary,
      async (versions, settings, year, quick, pattern) => {
        const [model, folder] = [new ForkedModel(), folderWith()];
        versions.forEach((lines, i) => put(folder, { [`${i + 1}.nq`]: lines.join('\n') }));
        let built = await build(folder, { ...settings, graphs: 'keep', inputs: ['1.nq', '2.nq'] });
        built = await append(built, ['3.nq'], { branch: 'side', parent: 0, label: null, quick });
        built = await append(built, ['4.nq'], { label: null, quick });
        versions.forEach((lines, i) =>
          model.add(i === 2 ? 'side' : 'main', lines, i === 2 ? model.versions[0] : undefined),
        );
        const views = {
          main: built.archive.validAt(`${year}-06-01`),
          side: built.archive.validAt(`${year}`).branch('side'),
        };
        for (const [name, view] of Object.entries(views)) {
          const valid = validIn(model.branch(name), year, BOUNDS);
          hidden += model.branch(name).mat({}, 1).length - valid.mat({}, 1).length;
          expectAgreement(view, valid, pattern, 0, 1, { offset: 1, limit: 3 });
          const { archive } = await build(valid.dumps(), { graphs: 'keep', syntax: 'nquads' });
          if (Boolean(archive.info().graphs) !== Boolean(view.info().graphs)) continue;
          expect(await answersOf(view)).toEqual(await answersOf(archive));
        }
      },
    ),
    { numRuns: runs(48) },
  );
  expect(hidden).toBeGreaterThan(0);
});

const withBound = (predicate, value) =>
  `<ex:s> <ex:p> "o" {| <https://schema.org/${predicate}> ${value} |} .\n`;

test('both ends are included, and a year, a month or a date covers all of itself', async () => {
  // A value, and its first and last instant.
  const cases = [
    ['2020', '2020-01-01T00:00:00Z', '2020-12-31T23:59:59.999Z'],
    ['"2020-02"', '2020-02-01T00:00:00Z', '2020-02-29T23:59:59.999Z'],
    ['"2020-12-31+02:00"', '2020-12-30T22:00:00Z', '2020-12-31T21:59:59.999Z'],
    ['" 2020-03-01Z "@en', '2020-03-01T00:00:00Z', '2020-03-01T23:59:59.999Z'],
    ['"2020-03-01T12:00:00-05:00"', '2020-03-01T17:00:00Z', '2020-03-01T17:00:00Z'],
    ['"2020-03-01T24:00:00"', '2020-03-02T00:00:00Z', '2020-03-02T00:00:00Z'],
    ['"0044-03-15"', '0044-03-15T00:00:00Z', '0044-03-15T23:59:59.999Z'],
    ['"-0044-03-15T02:00:00+01:00"', '-000044-03-15T01:00:00Z', '-000044-03-15T01:00:00Z'],
    ['"-0044"', '-000044-01-01T00:00:00Z', '-000044-12-31T23:59:59.999Z'],
  ];
  const files = cases.map(([value], i) => [
    `${i + 1}.ttl`,
    `<ex:s> <ex:p> "o" {| ${BOUNDS[0]} ${value} ; ${BOUNDS[1]} ${value} |} .`,
  ]);
  const { archive } = await build(Object.fromEntries(files));
  cases.forEach(([value, first, last], version) => {
    const times = [
      Date.parse(first) - 1,
      Date.parse(first),
      Date.parse(last),
      Date.parse(last) + 1,
    ];
    const counts = times.map((time) =>
      archive.validAt(new Date(time)).mat({ subject: '<ex:s>' }, version).count(),
    );
    expect([value, ...counts]).toEqual([value, 0, 1, 1, 0]);
  });
  expect(archive.validAt('2020').mat({ subject: '<ex:s>' }, 4).count()).toBe(1);
});

test.each(['"soon"', '"2021-02-30"', '"2021-13"', '20210101', '<ex:2021>'])(
  'the value %s is ignored, with a warning',
  async (value) => {
    const { archive } = await build({
      '1.ttl': withBound('validFrom', value) + withBound('validThrough', '"2030"'),
    });
    const warnings = [];
    const view = archive.validAt('2000', { onWarning: (own) => warnings.push(own) });
    expect(view.mat({ subject: '<ex:s>' }).count()).toBe(1);
    expect(warnings).toEqual([expect.stringMatching(/^ignored 1 value .*(soon|2021)/)]);
  },
);

test('the commands take a date and other predicates, and say what they cannot use', async () => {
  const { output, folder } = await build({ '1.ttl': withBound('endDate', '"2019"') });
  const vrdf = async (...args) => {
    const { status, stdout, stderr } = await runVrdf(folder, [args[0], output, ...args.slice(1)]);
    return `${status} ${stdout}${stderr}`;
  };
  const ended = ['--valid-at', '2020', '--valid-through', 'https://schema.org/endDate'];
  expect(await vrdf('ver', '<ex:s> ? ?', '--count', ...ended)).toBe('0 0\n');
  expect(await vrdf('sparql', 'ASK { <ex:s> ?p ?o }', '--format', 'csv', ...ended)).toMatch(
    /^0 .*false/s,
  );
  expect(await vrdf('mat', '<ex:s> ? ?', '--count', '--valid-at', '2020')).toMatch(
    /^0 1\nwarning: no reifier or named graph has a period/,
  );
  expect(await vrdf('mat', '--valid-at', 'today')).toMatch(/^2 .*a time like 2024/);
  expect(await vrdf('mat', '--valid-from', '2020')).toMatch(/^2 .*Give the date with --valid-at/);
  expect(await vrdf('mat', '--valid-at', '2020', '--valid-from', '2019-01-01')).toMatch(
    /^2 .*a predicate, like/,
  );
});
