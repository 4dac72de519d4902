import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { readContainer } from '../../src/format/node-file.js';
import {
  compactArchive,
  exportArchive,
  labelVersion,
  listBranches,
  openArchive,
  search,
  serveArchive,
  sparql,
} from '../../src/index.js';
import { answersOf, expectAgreement } from '../support/agreement.js';
import { build, lineOf } from '../support/archives.js';
import { runVrdf } from '../support/command.js';
import { rewrite } from '../support/containers.js';
import { folderWith, linesOf, put } from '../support/files.js';
import { ForkedModel } from '../support/forked-model.js';
import { append, bytesOf, letters, lettersOf, merge } from '../support/histories.js';
import { modelArbitrary, patternArbitrary } from '../support/model.js';
import { runs } from '../support/runs.js';
import { answerOf } from '../support/sparql.js';
import { range } from '../support/structures.js';
import { settingsArbitrary } from '../support/variants.js';

const lettersIn = (quads) =>
  Array.from(quads, ({ object }) => object.value)
    .sort()
    .join('');

function patchFrom(before, after) {
  const rows = (mark, lines, others) =>
    lines.filter((line) => !others.includes(line)).map((line) => `${mark} ${line}\n`);
  return ['TX .\n', ...rows('D', before, after), ...rows('A', after, before), 'TC .\n'].join('');
}

test('after random forks and appends, each branch answers as the archive of that branch alone', async () => {
  let [tiered, scattered] = [0, 0];
  await fc.assert(
    fc.asyncProperty(
      modelArbitrary.filter((model) => model.size > 2),
      settingsArbitrary,
      fc.infiniteStream(fc.noBias(fc.nat(1000))),
      patternArbitrary,
      async (contents, settings, numbers, pattern) => {
        const pick = (items) => items[numbers.next().value % items.length];
        const [model, folder] = [new ForkedModel(), folderWith()];
        const steps = range(7).map((step) => {
          const branch = step === 0 ? 'main' : pick(['main', 'a', 'b', 'c']);
          const parent = model.heads.get(branch) ?? pick(model.versions);
          const lines = contents.mat({}, pick(range(contents.size)));
          Object.assign(model.add(branch, lines, parent), { label: `v${step}` });
          put(folder, {
            [`v${step}.nq`]: lines.join('\n'),
            [`v${step}.rdfp`]: patchFrom(parent?.lines ?? [], lines),
          });
          return { label: `v${step}`, branch, parent: parent?.label };
        });
        const grow = async (order, how) => {
          let built = await build(folder, { ...settings, graphs: 'keep', inputs: ['v0.nq'] });
          for (const step of order) {
            const { ending, quick } = how();
            built = await append(built, [step.label + ending], { ...step, quick });
          }
          return built;
        };
        const grown = await grow(steps.slice(1), () => ({
          ending: pick(['.nq', '.rdfp']),
          quick: pick([true, true, false]),
        }));
        grown.archive.verify();
        if (grown.archive.info().quickVersions) tiered++;
        for (const name of model.heads.keys()) {
          const [view, line] = [grown.archive.branch(name), model.lineOf(name)];
          const inputs = line.map(({ label }) => `${label}.nq`);
          const alone = await build(folder, { inputs, graphs: 'keep', files: true });
          const indexes = range(line.length);
          expectAgreement(view, model.branch(name), pattern, pick(indexes), pick(indexes), {
            offset: 1,
            limit: 3,
          });
          // Whether GRAPH ?g means graphs or versions depends on the whole archive.
          if (Boolean(alone.archive.info().graphs) !== Boolean(view.info().graphs)) continue;
          expect(await answersOf(view)).toEqual(await answersOf(alone.archive));
          for (const [back, { lines }] of line.toReversed().entries()) {
            expect(Array.from(grown.archive.mat({}, `${name}~${back}`), lineOf).sort()).toEqual(
              lines.toSorted(),
            );
          }
          if (
            line.some(
              (own, i) =>
                i > 0 && model.versions.indexOf(own) - 1 > model.versions.indexOf(line[i - 1]),
            )
          ) {
            scattered++;
          }
        }
        await compactArchive({ archive: grown.output });
        expect(bytesOf(grown)).toBe(
          bytesOf(await grow(steps.slice(1), () => ({ ending: '.nq', quick: false }))),
        );
      },
    ),
    { numRuns: runs(32) },
  );
  expect(Math.min(tiered, scattered)).toBeGreaterThan(0);
});

//   main   1.0 (a) - 2.0 (a b) - 3.0 (a b c)
//   1.x       \ 1.1 (a x) - no label (x y)
describe('an archive with a second branch of dumps', () => {
  let built;
  const vrdf = (command, ...args) => runVrdf(built.folder, [command, built.output, ...args]);
  const copy = () => {
    const output = join(folderWith(), 'a.vrdf');
    copyFileSync(built.output, output);
    return { ...built, output };
  };
  beforeAll(async () => {
    const files = Object.entries({ '1.0': 'a', '2.0': 'ab', '3.0': 'abc', 1.1: 'ax', next: 'xy' });
    const folder = folderWith(
      Object.fromEntries(files.map(([name, own]) => [`${name}.nt`, letters(own)])),
    );
    built = await build(folder, { inputs: ['1.0.nt'] });
    await labelVersion({ archive: built.output, version: 0, date: '2020-01-01' });
    built = await append(built, ['2.0.nt'], { date: '2021-01-01' });
    built = await append(built, ['1.1.nt'], { branch: '1.x', parent: '1.0', date: '2021-06-01' });
    built = await append(built, ['3.0.nt'], { date: '2022-01-01' });
    built = await append(built, ['next.nt'], { branch: '1.x', label: null, date: '2023-01-01' });
  });

  test.each([
    ['latest', 'abc'],
    ['main', 'abc'],
    ['1.x', 'xy'],
    ['branch:1.x', 'xy'],
    ['1.x~1', 'ax'],
    ['1.x~2', 'a'],
    ['1.1', 'ax'],
    ['1.1~1', 'a'],
    ['2021-07-01', 'ab'],
    ['1.x@2021-07-01', 'ax'],
    ['branch:1.x@2021-01-01', 'a'],
    [{ any: '..1.x' }, 'axy'],
    [{ all: '1.1..1.x' }, 'x'],
    [{ any: '1.0..1.1' }, 'ax'],
  ])('%j selects %s', (selector, expected) => {
    expect(lettersIn(built.archive.mat({}, selector))).toBe(expected);
  });

  test.each([
    [3, "unknown version '3'"],
    ['1.x~3', 'unknown version'],
    ['1.x@2019-01-01', 'no version is current'],
    [{ any: '2.0..1.x' }, "'2.0' does not lead to '1.x'"],
    [{ any: '1.1..' }, 'A range stays on one branch'],
  ])('%j is refused', (selector, message) => {
    expect(() => built.archive.mat({}, selector)).toThrow(message);
  });

  test('the library reaches across branches', () => {
    const { archive } = built;
    expect(lettersIn(archive.mat({}, archive.indexOf('1.x')))).toBe('xy');
    expect(lettersIn(archive.branch('1.x').mat({}, '3.0'))).toBe('abc');
    expect(lettersOf({ archive: archive.branch('1.x').branch('main') })).toEqual(lettersOf(built));
    expect(
      [...archive.join([{ object: '?o', at: '1.1' }, { object: '?o' }])].map(({ o }) => o.value),
    ).toEqual(['a']);
    expect(search(archive, 'y', { at: '1.x' }).hits[0].versions).toEqual([[2, 2]]);
    expect(search(archive, 'y').hits).toEqual([]);
    expect(() => archive.ver({}, { within: '..1.x' })).toThrow('--branch');
    expect(() => archive.branch('2.x')).toThrow(
      "unknown branch '2.x'. The archive has 'main', '1.x'",
    );
    expect(archive.info()).toMatchObject({ versions: 5, branches: 2 });
    expect(listBranches(archive, { object: '"x"' })).toEqual([
      {
        name: 'main',
        head: '3.0',
        date: '2022-01-01',
        fork: null,
        versions: 3,
        ahead: 0,
        matches: 0,
      },
      {
        name: '1.x',
        head: '1.x',
        date: '2023-01-01',
        fork: '1.0',
        versions: 3,
        ahead: 2,
        matches: 1,
      },
    ]);
    expect(listBranches(archive, null, { at: '2021-07-01' }).map(({ head }) => head)).toEqual([
      '2.0',
      '1.1',
    ]);
  });

  test('closing a view closes the archive', async () => {
    const archive = await openArchive(built.output, { lazy: true });
    archive.branch('1.x').close();
    expect(() => archive.mat()).toThrow('has been closed');
  });

  test('SPARQL reaches another branch by name, and warns where a variable cannot', async () => {
    const values = async (query) =>
      (await answerOf(built.archive, query))
        .map((row) =>
          Object.values(row)
            .map(({ value }) => value)
            .join(' '),
        )
        .sort();
    expect(await values('SELECT (COUNT(*) AS ?n) { GRAPH <version:1.x> { ?s ?p ?o } }')).toEqual([
      '2',
    ]);
    expect(
      await values(
        'SELECT ?g ?o FROM NAMED <version:1.1> FROM NAMED <version:1.0> { GRAPH ?g { ?s ?p ?o } }',
      ),
    ).toEqual(['version:0 a', 'version:1.1 a', 'version:1.1 x']);
    const { warnings } = await sparql(
      built.archive,
      'SELECT * { VALUES ?g { <version:1.x> } GRAPH ?g { ?s ?p ?o } }',
    );
    expect(warnings).toEqual([expect.stringContaining('<version:1.x> is on another branch')]);
  });

  test.each([
    [
      ['diff', '--from', '3.0', '--to', '1.x', '--format', 'text'],
      /^Changes from 3\.0 \(2022-01-01\) to 1\.x \(2023-01-01\): 2 triples added, 3 removed/,
    ],
    [
      ['diff', '--from', '3.0', '--to', '1.x', '--since-fork', '--stat'],
      /^Changes from 1\.0 .*2 triples added, 1 removed/,
    ],
    [['summary', '--from', '1.1', '--to', '1.x'], /^From 1\.1 .* to 1\.x .*2 → 2 triples/],
    [['search', 'x', '--at', '1.x'], /ex:p> of .* since 1\.1/],
    [['ver', '--branch', '1.x', '? ? "a"'], /"a" \. # 0-1\n$/],
    [['changes', '--branch', '1.x', '? ? "y"'], /\n +2 +1 +0 +- +2023-01-01\n$/],
    [
      ['log', '--branch', '1.x', '--limit', '1'],
      /^version:2 \(2023-01-01\): 1 triple added, 1 removed/,
    ],
    [['versions', '--contained-in', '1.1'], /removed\n +0 +1\.0 [^\n]*\n$/],
    [['blame', '<ex:s>', '--at', '1.x'], /\n1\.1 .*"x"\n1\.x .*"y"\n$/],
    [['branches', '? ? "b"'], /matches\nmain .* 1\n1\.x .* 0\n$/],
    [['info'], /^5 versions on 2 branches/],
  ])('vrdf %j', async (args, expected) => {
    expect(await vrdf(...args)).toEqual({
      status: 0,
      stdout: expect.stringMatching(expected),
      stderr: '',
    });
  });

  test('label counts along a branch, and keeps the others', async () => {
    const { output } = copy();
    expect(await labelVersion({ archive: output, version: '1.x', label: '1.2' })).toMatchObject({
      index: 2,
      branch: '1.x',
      warnings: [],
    });
    await labelVersion({ archive: output, branch: '1.x', version: 1, label: 'fix' });
    const archive = await openArchive(output);
    expect(archive.branch('1.x').versions.map(({ label }) => label)).toEqual(['1.0', 'fix', '1.2']);
    expect(archive.versions).toEqual(built.archive.versions);
  });

  test.each(['dumps', 'changesets', 'patch', 'bear-tb'])(
    'a branch is exported as %s, and built again',
    async (layout) => {
      const [folder, warnings] = [folderWith(), []];
      const options = { archive: built.output, layout, onWarning: (own) => warnings.push(own) };
      await exportArchive({ ...options, output: join(folder, 'out'), branch: '1.x' });
      expect(await answersOf((await build(folder, { inputs: ['out'] })).archive)).toEqual(
        await answersOf(built.archive.branch('1.x')),
      );
      await exportArchive({ ...options, output: join(folder, 'main') });
      expect(warnings).toEqual(["only the branch 'main' is exported. --branch picks another."]);
    },
  );

  test('the server answers at any branch, whose head is no lasting memento', async () => {
    const { url, close } = await serveArchive({ archive: built.output, port: 0 });
    const ask = async (at) => {
      const response = await fetch(
        `${url}at/${at}/sparql?query=SELECT ?o { ?s ?p ?o } ORDER BY ?o`,
        { headers: { accept: 'text/csv' } },
      );
      return [
        linesOf(await response.text())
          .slice(1)
          .join('')
          .replaceAll('\r', ''),
        response.headers.has('memento-datetime'),
      ];
    };
    const answers = await Promise.all(['1.x', '1.x~1', '1.1', 'main'].map(ask)).finally(close);
    expect(answers).toEqual([
      ['xy', false],
      ['ax', false],
      ['ax', true],
      ['abc', false],
    ]);
  });

  test('the command that started a branch can be run again, but not with another parent', async () => {
    const again = await append(copy(), ['1.1.nt'], { branch: '1.x', parent: '1.0' });
    expect(bytesOf(again)).toBe(bytesOf(built));
    await expect(append(copy(), ['3.0.nt'], { branch: '1.x', parent: '2.0' })).rejects.toThrow(
      'does not start at that parent',
    );
  });

  test.each([
    [{ parent: '1.0' }, '--parent starts a branch'],
    [{ branch: 'a~1' }, 'a name without ~'],
    [{ branch: ['a', 'b'] }, 'Give --branch once'],
    [{ allBranches: true }, '--git'],
    [{ branch: 'b', parent: '9.9' }, 'unknown version'],
  ])('append with %j is refused', async (options, message) => {
    await expect(append(copy(), ['3.0.nt'], options)).rejects.toThrow(message);
  });

  test('merge refuses it', async () => {
    await expect(merge([built, await build({ '4.0.nt': letters('z') })])).rejects.toThrow(
      'it has several branches',
    );
  });

  test('an earlier release must know its section, but may skip that of one branch', async () => {
    const named = await build({ '1.nt': letters('a') }, { branch: 'trunk' });
    const plain = await build({ '1.nt': letters('a') });
    const flags = [built, named, plain].map(
      ({ output }) => readContainer(output).find('branches')?.optional,
    );
    expect(flags).toEqual([false, true, undefined]);
    expect(listBranches((await append(named, ['1.nt'], { label: 'two' })).archive)).toMatchObject([
      { name: 'trunk', versions: 2 },
    ]);
  });

  test.each([
    ['"head":4', '"head":5'],
    ['"3":0', '"3":3'],
    ['"name":"1.x"', '"name":12345'],
    ['"merges"', '"merger"'],
  ])('its section is garbled if %s becomes %s', async (before, after) => {
    const garble = (section) => ({
      ...section,
      content: Buffer.from(
        Buffer.from(section.content).toString('latin1').replace(before, after),
        'latin1',
      ),
    });
    const bytes = rewrite(readFileSync(built.output), (sections) =>
      sections.map((own) => (own.name === 'branches' ? garble(own) : own)),
    );
    await expect(openArchive(bytes)).rejects.toThrow('its branches are garbled');
  });
});
