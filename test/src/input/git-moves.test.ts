/** A history from git has nothing that did not happen, and needs nothing that is unrelated. */

import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FileTree } from '../../../src/input/history/listing/file-tree.js';
import { build, refusalOf } from '../../support/archives.js';
import { put } from '../../support/files.js';
import { letters, lettersOf } from '../../support/histories.js';
import { runs } from '../../support/runs.js';
import { repository } from '../../support/tools.js';

const fromGit = (git, inputs, options) => build({}, { git, inputs, ...options });
const record = (id, name) =>
  `@prefix : <ex:> .\n:${id} a :City ;\n${[...'stuvwxyz'].map((p) => `  :${p} :Unknown ;\n`).join('')}  :name "${name}" .\n`;

test.each([
  ['Q1.ttl', record('Q1', 'Paris'), 'Q2.ttl', record('Q2', 'Rome'), 1],
  ['paris.ttl', record('paris', 'Paris'), 'rome.ttl', record('rome', 'Rome'), 1],
  ['a/index.ttl', record('a', 'Paris'), 'b/index.ttl', record('b', 'Paris'), 1],
  ['item-1.ttl', record('Q1', 'Paris'), 'item-2.ttl', record('Q2', 'Paris'), 1],
  ['Q1.nt', letters('a'), 'Q2.nt', letters('b'), 1],
  ['o-1.0.nt', letters('a'), 'o-1.1.nt', letters('b'), 2],
  ['paris.ttl', record('Q1', 'Paris'), 'Q1.ttl', record('Q1', 'Lutetia'), 2],
  [
    'old.ttl',
    record('Q1', 'Paris'),
    'new.ttl',
    record('Q1', 'Paris').replace('<ex:>', '<new:>'),
    2,
  ],
])('%s, %j and then %s', async (from, before, to, after, versions) => {
  const repo = repository();
  repo.commit({ [from]: before });
  repo.commit({ [from]: null, [to]: after });
  expect((await fromGit(repo.path, [to])).archive.versions).toHaveLength(versions);
});

test.each([
  [10, ['ab', 'abc'], ['ab', 'abc']],
  [11, ['abc'], ['ab']],
])(
  'a copy whose original goes %i commits later, with tags or without',
  async (delay, ofCopy, ofOriginal) => {
    const repo = repository();
    const padded = (text) => `${letters(text)}# ${[...'defghijklmnop'].join(' ')}\n`;
    repo.commit({ 'old.nt': padded('ab') });
    repo.git('tag', 'v1');
    repo.commit({ 'new.nt': padded('abc') });
    for (let i = 1; i < delay; i++) repo.commit({ NEWS: String(i) });
    repo.commit({ 'old.nt': null });
    repo.git('tag', 'v2');
    expect(lettersOf(await fromGit(repo.path, ['new.nt']))).toEqual(ofCopy);
    expect(lettersOf(await fromGit(repo.path, ['new.nt'], { onlyTags: true }))).toEqual(ofCopy);
    expect(lettersOf(await fromGit(repo.path, ['old.nt'], { onlyTags: true }))).toEqual(ofOriginal);
  },
);

test('tags name no version while the file is gone', async () => {
  const repo = repository();
  for (const [tag, content] of Object.entries({ v1: letters('a'), v2: null, v3: letters('b') })) {
    repo.commit({ 'o.nt': content, NEWS: tag });
    repo.git('tag', tag);
  }
  const { archive, warnings } = await fromGit(repo.path, ['o.nt']);
  expect(['v1', 'v3'].map((tag) => archive.indexOf(tag))).toEqual([0, 2]);
  expect(() => archive.indexOf('v2')).toThrow(/unknown version/);
  expect(warnings).toContainEqual(
    expect.stringContaining('the tags v2: their commits have no RDF file'),
  );
});

test('a partial clone needs only the files that are followed', async () => {
  const repo = repository();
  repo.link('unrelated', 'somewhere');
  repo.commit({
    'drawing.bin': 'xyz',
    'package.json': '{}',
    'other.nt': letters('z'),
    'a.nt': letters('a'),
  });
  repo.commit({
    'drawing.bin': null,
    'package.json': null,
    unrelated: null,
    'a.nt': null,
    'o.nt': letters('a'),
  });
  repo.commit({ 'other.nt': null, 'p.nt': letters('p'), 'q.nt': letters('q') });
  repo.commit({ 'q.nt': letters('r') });
  repo.git('config', 'uploadpack.allowFilter', 'true');
  const clone = repo.clone('--filter=blob:none');
  renameSync(repo.path, `${repo.path}-gone`);
  expect(
    await fromGit(clone, ['o.nt']).then((built) => [lettersOf(built), built.warnings]),
  ).toEqual([['a', 'a'], []]);
  expect((await fromGit(clone, ['p.nt'])).warnings).toEqual([
    expect.stringMatching(/rename from or to other\.nt cannot be found/),
  ]);
  expect(await refusalOf({}, { git: clone, inputs: ['q.nt'] })).toMatch(/^BAD_INPUT .*promisor/s);
});

test('a link does not make each commit visit every file', async () => {
  const repo = repository();
  repo.link('data/shared', '../shared');
  repo.commit(
    Object.fromEntries(
      Array.from({ length: 200 }, (_, i) => [`${i % 2 ? 'data' : 'shared'}/${i}.nt`, letters('a')]),
    ),
  );
  for (let i = 0; i < 10; i++) {
    repo.link('data/latest.nt', `${2 * i + 1}.nt`);
    repo.commit({ 'shared/0.nt': letters(String(i)) });
  }
  let visits = 0;
  const { walk } = FileTree.prototype;
  const spy = vi
    .spyOn(FileTree.prototype, 'walk')
    .mockImplementation(function (path, visitor, top) {
      const file = (...args) => (visits++, visitor.file?.(...args));
      return walk.call(this, path, { ...visitor, file }, top);
    });
  onTestFinished(() => spy.mockRestore());
  expect(lettersOf(await fromGit(repo.path, ['data'])).at(-1)).toBe('9a');
  expect(visits).toBeGreaterThan(200);
  expect(visits).toBeLessThan(3 * 200);
});

test('with links that come, go and change, each version is what the folder holds', async () => {
  const file = fc.record({
    path: fc.constantFrom('d/a.nt', 'd/s/b.nt', 'x/c.nt', 'x/y/e.nt', 'z/f.nt'),
    goes: fc.boolean(),
  });
  // No link leads out of the repository, where a folder would find what a commit does not.
  const links = {
    'd/l': ['../x', '../k', '../k/y', '.', 's'],
    'd/s/m': ['../../z', '..', '../l/y'],
    'x/n': ['../z', 'y', '../d'],
    k: ['x', 'z'],
  };
  const link = fc.constantFrom(...Object.keys(links)).chain((path) =>
    fc.record({
      path: fc.constant(path),
      goes: fc.boolean(),
      target: fc.constantFrom(...links[path]),
    }),
  );
  const commits = fc.array(fc.array(fc.oneof(file, link), { minLength: 1, maxLength: 3 }), {
    minLength: 5,
    maxLength: 8,
  });
  const property = fc.asyncProperty(commits, async (commits) => {
    const repo = repository();
    const expected = new Map();
    for (const [i, changes] of commits.entries()) {
      changes.forEach(({ path, goes, target }, j) => {
        if (goes && i > 1) rmSync(join(repo.path, path), { force: true });
        else if (target) repo.link(path, target);
        else put(repo.path, { [path]: letters(String.fromCharCode(65 + 3 * i + j)) });
      });
      const hash = repo.commit({ 'd/kept.nt': letters('0'), NEWS: String(i) });
      const folder = await build(repo.path, { inputs: ['d'], folders: true });
      expected.set(hash, lettersOf(folder)[0]);
    }
    const built = await fromGit(repo.path, ['d']);
    let index = 0;
    for (const [hash, content] of expected) {
      index = Math.max(
        index,
        built.archive.versions.findIndex(({ label }) => label === hash),
      );
      expect(lettersOf(built)[index]).toBe(content);
    }
  });
  await fc.assert(property, { numRuns: runs(24) });
});
