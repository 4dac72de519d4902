import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { appendToArchive, mergeArchives, openArchive } from '../../src/index.js';
import { build } from '../support/archives.js';
import { rewrite } from '../support/containers.js';
import { doc, folderWith } from '../support/files.js';
import { append, bytesOf, merge } from '../support/histories.js';
import { modelArbitrary } from '../support/model.js';
import { runs, THOROUGH } from '../support/runs.js';
import { range } from '../support/structures.js';
import { settingsArbitrary } from '../support/variants.js';

test('append and merge give the bytes of one build', async () => {
  const split = modelArbitrary
    .filter((model) => model.size > 1)
    .chain((model) => fc.tuple(fc.constant(model), fc.integer({ min: 1, max: model.size - 1 })));
  await fc.assert(
    fc.asyncProperty(
      split,
      settingsArbitrary,
      fc.constantFrom('', 'r-2024-01-0'),
      async ([model, at], settings, prefix) => {
        const dumps = Object.fromEntries(
          Object.entries(model.dumps()).map(([name, text]) => [prefix + name, text]),
        );
        const names = Object.keys(dumps);
        const folder = folderWith({ ...model.changesets(), ...dumps });
        const [whole, early, late] = await Promise.all(
          [names, names.slice(0, at), names.slice(at)].map((inputs) =>
            build(folder, { ...settings, inputs }),
          ),
        );
        expect(bytesOf(await merge([early, late]))).toBe(bytesOf(whole));

        const changes = range(model.size)
          .slice(at)
          .flatMap((v) => [`data-added_${v}-${v + 1}.nt`, `data-deleted_${v}-${v + 1}.nt`]);
        const added = prefix === '' && at % 2 === 1 ? changes : names.slice(at);
        await append(early, added);
        expect(bytesOf(early)).toBe(bytesOf(whole));
      },
    ),
    { numRuns: runs(20) },
  );
});

test.runIf(THOROUGH)(
  'an archive larger than the tables, with long terms and a record of faults, carries over',
  async () => {
    const many = (from) =>
      doc(...range(40_000).map((i) => `"value ${from + i}"`), `"${'long '.repeat(100_000)}"`);
    const files = {
      'a.nt': `${many(0)}nonsense\n`,
      'b.nt': many(20_000),
      'c.rdfp': 'D <ex:s> <ex:p> "value 30000" .\n',
    };
    const grown = await build(files, { inputs: ['a.nt'], lenient: true });
    await append(grown, ['b.nt', 'c.rdfp'], { memory: '8M' });
    expect(bytesOf(grown) === bytesOf(await build(files, { lenient: true }))).toBe(true);
  },
);

test('merging one archive with other options converts it', async () => {
  const files = { 'a.nt': doc('"a"'), 'b.nt': doc('"b"') };
  const converted = await merge([await build(files, { psiPeriod: 8 })], { rdfLayer: 'k2' });
  expect(bytesOf(converted)).toBe(bytesOf(await build(files, { rdfLayer: 'k2' })));
});

test('a refused append leaves the archive as it was', async () => {
  const built = await build(
    { '1.nt': doc('"a"'), 'bad.nt': 'nonsense\n', 'data-added_5-6.nt': '' },
    { inputs: ['1.nt'] },
  );
  const before = bytesOf(built);
  await expect(append(built, ['bad.nt'])).rejects.toThrow(/bad\.nt:1/);
  await expect(append(built, ['data-added_5-6.nt'])).rejects.toThrow(
    /changes version 5, but follows version 1/,
  );
  await expect(appendToArchive({ archive: built.output, inputs: [built.output] })).rejects.toThrow(
    /vrdf merge/,
  );
  await expect(
    mergeArchives({ inputs: [built.output], output: built.output, force: true }),
  ).rejects.toThrow(/both an input and the output/);
  await expect(
    appendToArchive({ archive: `${built.output}.absent`, inputs: [built.folder] }),
  ).rejects.toThrow(/no such file/);
  expect(bytesOf(built)).toBe(before);
});

test('versions that do not match their digests are found by verify, and never passed on', async () => {
  const [built, other] = await Promise.all(
    ['"b"', '"c"'].map((object) => build({ '1.nt': doc('"a"'), '2.nt': doc(object) })),
  );
  let digests;
  rewrite(readFileSync(other.output), (sections) => ((digests = sections.at(-1)), sections));
  writeFileSync(
    built.output,
    rewrite(readFileSync(built.output), (sections) => sections.with(-1, digests)),
  );
  const forged = await openArchive(built.output);
  expect(() => forged.verify()).toThrow(/version 1 do not match their digest/);
  await expect(append(built, ['2.nt'])).rejects.toMatchObject({ code: 'DAMAGED' });
});
