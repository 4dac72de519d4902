/** Inputs that an archive has already, or that do not fit what it has. */

import { describe, expect, test } from 'vitest';
import { build } from '../../support/archives.js';
import { append, filesOf, letters, lettersOf, merge, stepsOf } from '../../support/histories.js';
import { repository } from '../../support/tools.js';

test('a history may return to what it held', async () => {
  const built = await build(filesOf('v1.nt:a v2.nt:b v3.nt:a v4.nt:b v5.nt:c'), {
    inputs: ['v1.nt', 'v2.nt'],
  });
  expect(lettersOf(await append(built, ['v3.nt', 'v4.nt', 'v5.nt']))).toEqual([...'ababc']);
});

test.each([
  ['1.rdfp', 1],
  ['9.rdfp', 1],
  ['3.rdfp', 0],
])('after patch 2, %s gets %i warnings', async (name, count) => {
  const patches = Object.fromEntries(
    [1, 2, 3, 9].map((n) => [`${n}.rdfp`, `A ${letters(`${n}`)}`]),
  );
  const built = await build(
    { '0.nt': letters('a'), ...patches },
    { inputs: ['0.nt', '1.rdfp', '2.rdfp'] },
  );
  const { warnings } = await append(built, [name]);
  expect(warnings.filter((text) => text.includes('Is a patch missing'))).toHaveLength(count);
});

test('archives that share a commit are not merged', async () => {
  const repo = repository();
  const parts = [];
  for (const letter of 'ab') {
    repo.commit({ 'o.nt': letters(letter) });
    parts.push(await build({}, { git: repo.path, inputs: ['o.nt'] }));
  }
  await expect(merge(parts)).rejects.toThrow(/has the commit \w+ too/);
});

describe('labelled blank nodes', () => {
  const node = '<ex:s> <ex:p> _:b .\n';

  test('a step from one file to several is warned of', async () => {
    const files = { 'o-20240101.nt': node, 'o-20240201.nt': node, 'p-20240201.nt': letters('a') };
    const [first, ...rest] = Object.keys(files);
    const parts = [await build(files, { inputs: [first] }), await build(files, { inputs: rest })];
    const warning = [expect.stringContaining('may show as changes')];
    expect((await merge(parts)).warnings).toEqual(warning);
    expect((await append(parts[0], rest)).warnings).toContainEqual(warning[0]);
  });

  test('a changeset reaches those of a dump in several files', async () => {
    const built = await build({
      'dump/a.nt': node,
      'dump/b.nt': letters('a'),
      'c/1.removed.nt': node,
    });
    expect(stepsOf(built)).toBe('+2-0 +0-1');
  });

  test('each JSON-LD document of a file has its own', async () => {
    const { archive, warnings } = await build({
      'o.ndjsonld': '{"@id": "_:b", "ex:p": "a"}\n'.repeat(2),
    });
    expect([archive.versions[0].added, warnings]).toEqual([
      2,
      [expect.stringContaining('different nodes')],
    ]);
  });
});

test('a JSON number that loses digits is reported', async () => {
  const { warnings } = await build({ 'o.jsonld': '{"@id": "ex:s", "ex:p": 9007199254740993}' });
  expect(warnings).toEqual([expect.stringContaining('digits')]);
});
