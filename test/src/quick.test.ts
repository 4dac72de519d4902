import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { NewTriples } from '../../layers/tier/new-triples.js';
import { readContainer } from '../../src/format/node-file.js';
import { appendToArchive, compactArchive, exportArchive, openArchive } from '../../src/index.js';
import { expectAgreement } from '../support/agreement.js';
import { build } from '../support/archives.js';
import { runVrdf } from '../support/command.js';
import { doc, folderWith, linesOf, put } from '../support/files.js';
import { append, bytesOf, letters, merge } from '../support/histories.js';
import { modelArbitrary, patternArbitrary, shapesOf } from '../support/model.js';
import { runs, THOROUGH } from '../support/runs.js';
import { answerOf, rowText } from '../support/sparql.js';
import { range } from '../support/structures.js';
import { repository } from '../support/tools.js';
import { settingsArbitrary } from '../support/variants.js';

const QUERIES = [
  'SELECT * { SERVICE ?v { ?a ?p ?b . ?b ?q ?c OPTIONAL { ?p ?r ?a } FILTER (?a != ?c) } }',
  'SELECT ?v ?p (COUNT(*) AS ?n) { SERVICE ?v { ?s ?p ?o } } GROUP BY ?v ?p',
  'SELECT * { { GRAPH ?g { ?s ?p ?o } } UNION { ?s <ex:a>+ ?o } BIND (LANG(?o) AS ?l) }',
];

async function exported({ output }) {
  const folder = join(folderWith(), 'out');
  await exportArchive({ archive: output, output: folder, layout: 'patch' });
  return (await build(folder, { graphs: 'keep' })).archive.versions;
}

test('a quickly grown archive answers as the model does, and compacts to the bytes of one build', async () => {
  let tiered = 0;
  await fc.assert(
    fc.asyncProperty(
      modelArbitrary.filter((model) => model.size > 1),
      settingsArbitrary,
      fc.infiniteStream(fc.nat(1000)),
      fc.array(patternArbitrary, { minLength: 4, maxLength: 4 }),
      async (model, settings, numbers, patterns) => {
        const below = (limit) => numbers.next().value % limit;
        const names = Object.keys(model.dumps());
        const folder = folderWith({ ...model.changesets(), ...model.dumps() });
        const whole = await build(folder, { ...settings, inputs: names });
        let next = 1 + below(Math.min(2, model.size - 1));
        let grown = await build(folder, { ...settings, inputs: names.slice(0, next) });
        while (next < model.size) {
          const versions = range(model.size).slice(next, (next += 1 + below(2)));
          const inputs = below(2)
            ? versions.map((v) => names[v])
            : versions.flatMap((v) => [
                `data-added_${v}-${v + 1}.nt`,
                `data-deleted_${v}-${v + 1}.nt`,
              ]);
          grown = await append(grown, inputs, { quick: true });
        }
        const archive = await openArchive(grown.output, { lazy: below(2) === 0 });
        if (archive.info().quickVersions) tiered++;
        expect(archive.versions).toEqual(whole.archive.versions);
        const triples = [...model.triples.values()];
        for (const pattern of [
          ...patterns,
          ...(triples.length > 0
            ? shapesOf(triples.at(-1 - below(Math.min(9, triples.length))).terms)
            : []),
        ]) {
          const [from, to] = [below(model.size), below(model.size)];
          expectAgreement(archive, model, pattern, from, to, {
            offset: below(9),
            limit: 1 + below(9),
          });
          const within = [Math.min(from, to), Math.max(from, to)];
          expect(archive.mat(pattern, { all: within }).count()).toBe(
            model.during(pattern, within, 'every').length,
          );
          expect(archive.changes(pattern)).toEqual(model.changes(pattern));
        }
        for (const query of QUERIES) {
          const [own, other] = [
            await answerOf(archive, query),
            await answerOf(whole.archive, query),
          ];
          expect(own.map(rowText).sort()).toEqual(other.map(rowText).sort());
        }
        archive.verify();
        archive.close();
        expect(await exported(grown)).toEqual(whole.archive.versions);
        if (below(2)) await compactArchive({ archive: grown.output });
        else grown = await merge([grown]);
        expect(bytesOf(grown)).toBe(bytesOf(whole));
      },
    ),
    { numRuns: runs(60) },
  );
  expect(tiered).toBeGreaterThan(5);
});

const numbers = (first, count) => doc(...range(count).map((i) => `"${first + i}"`));
const patchOf = (mark, text) =>
  linesOf(text)
    .map((line) => `${mark} ${line}\n`)
    .join('');

test.runIf(THOROUGH)(
  'the commands print both tiers, and a tier that passes its share is compacted',
  async () => {
    const files = {
      '1.nt': numbers(0, 3000),
      '2.rdfp': patchOf('D', numbers(500, 2000)) + patchOf('A', numbers(3000, 3000)),
      '3.rdfp': patchOf('A', numbers(6000, 5001)),
    };
    const { folder, output } = await build(files, { inputs: ['1.nt'] });
    const run = (command, ...args) => runVrdf(folder, [command, output, ...args]);
    expect((await run('append', '2.rdfp', '--quick')).stderr).not.toMatch(/compacted/);
    // Release 1 calls an archive too new if it has an unknown section without this flag.
    expect(readContainer(output).find('tier').optional).toBe(false);
    expect((await run('info')).stdout).toMatch(/1 version in the second tier/);
    expect(
      linesOf((await run('diff', '--from', '0', '--to', '1')).stdout)
        .filter((line) => /^[AD] /.test(line))
        .sort(),
    ).toEqual(linesOf(files['2.rdfp']).sort());
    expect(linesOf((await run('mat')).stdout).sort()).toEqual(
      linesOf(numbers(0, 500) + numbers(2500, 3500)).sort(),
    );
    expect((await run('append', '3.rdfp', '--quick')).stderr).toMatch(/was compacted/);
    expect(bytesOf({ output })).toBe(bytesOf(await build(folder)));
    expect((await run('compact')).status).toBe(0);
  },
);

test('new commits go into the tier', async () => {
  const { path, commit } = repository();
  const options = { git: path, inputs: ['a.ttl'] };
  commit({ 'a.ttl': `${letters('ab')}[] <ex:p> 1 .` });
  const grown = await build({}, options);
  commit({ 'a.ttl': `${letters('bc')}[] <ex:p> 1 .` });
  expect(
    (await append(grown, ['a.ttl'], { git: path, quick: true })).archive.info().quickVersions,
  ).toBe(1);
  await compactArchive({ archive: grown.output });
  expect(bytesOf(grown)).toBe(bytesOf(await build({}, options)));
});

test('other structures are refused, and damage in a part that is only copied is found', async () => {
  const built = await build(
    { '1.nt': numbers(0, 30_000), '2.rdfp': 'A <ex:new> <ex:new> <ex:new> .\n' },
    { inputs: ['1.nt'] },
  );
  await expect(append(built, ['2.rdfp'], { quick: true, preset: 'small' })).rejects.toThrow(
    /append without --quick/,
  );
  const bytes = readFileSync(built.output);
  const { offset, bytes: length } = readContainer(built.output).find('rdf-layer');
  bytes[offset + (length >> 1)] ^= 1;
  writeFileSync(built.output, bytes);
  await expect(append(built, ['2.rdfp'], { quick: true })).rejects.toMatchObject({
    code: 'DAMAGED',
  });
  expect(readFileSync(built.output).equals(bytes)).toBe(true);
});

test('the tier visits only the new triples of a predicate, also of the first one', async () => {
  const { output, folder } = await build({ '1.nt': doc(...range(500).map((i) => `"${i}"`)) });
  put(folder, { 'more.rdfp': `A ${doc('"new"')}A <ex:s> <ex:q> "a" .\nA <ex:s> <ex:q> "b" .\n` });
  await appendToArchive({ archive: output, inputs: [join(folder, 'more.rdfp')], quick: true });
  const match = vi.spyOn(NewTriples.prototype, 'match');
  expect((await openArchive(output)).mat({ predicate: '<ex:p>' }).count()).toBe(501);
  expect([match.mock.calls[0][1], match.mock.results[0].value.size]).toEqual([0, 1]);
});
