import { createHash } from 'node:crypto';
import { mkdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { build, refusalOf } from '../../support/archives.js';
import { folderWith } from '../../support/files.js';
import { append, bytesOf, labelsOf, letters, lettersOf } from '../../support/histories.js';
import { repository } from '../../support/tools.js';

const fromGit = ({ path }, inputs, options) => build({}, { git: path, inputs, ...options });
const tagsOf = ({ archive }) => archive.versions.map(({ tags }) => tags);
/** Long enough for git to know it again after a small change. */
const big = (letter) => `${letters(letter)}${'# The same long comment.\n'.repeat(20)}`;

describe('renames', () => {
  test.each(['a.nt', 'b.nt', 'src/c.nt'])('a file that moved twice, given as %s', async (name) => {
    const repo = repository();
    repo.commit({ 'a.nt': big('a'), 'other.nt': letters('z') });
    repo.commit({ 'a.nt': null, 'b.nt': big('b') });
    repo.commit({ 'b.nt': big('c') });
    repo.commit({ 'b.nt': null, 'src/c.nt': big('c') });
    repo.commit({ 'src/c.nt': big('d') });
    expect(lettersOf(await fromGit(repo, [name]))).toEqual([...'abccd']);
  });

  test('a folder that moved, with files that came and went before', async () => {
    const repo = repository();
    repo.commit({ 'old/a.nt': big('a'), 'old/gone.nt': letters('g') });
    repo.commit({ 'old/gone.nt': null });
    repo.commit({ 'old/a.nt': null, 'new/data/a.nt': big('a') });
    expect(lettersOf(await fromGit(repo, ['new/data']))).toEqual(['ag', 'a', 'a']);
  });

  test('a file that changed its syntax, or became a folder', async () => {
    const repo = repository();
    repo.commit({ 'o.jsonld': '{"@id": "ex:s", "ex:p": "a"}' });
    repo.commit({ 'o.jsonld': null, 'o.ttl': big('b') });
    repo.commit({ 'o.ttl': null, 'data/core.ttl': big('b'), 'data/more.ttl': letters('c') });
    expect(lettersOf(await fromGit(repo, ['data']))).toEqual(['a', 'b', 'bc']);
  });

  const prefixes = [...'abcdefgh']
    .map((name) => `@prefix ${name}: <http://example.org/${name}#> .\n`)
    .join('');

  test.each([
    ['data/o.nt', 'tests/o.nt', ''],
    ['cats.ttl', 'dogs.ttl', prefixes],
  ])('%s has not moved to the unrelated %s', async (from, to, start) => {
    const repo = repository();
    repo.commit({ [from]: start + letters('ab') });
    repo.commit({ [from]: null, [to]: start + letters('yz') });
    expect(lettersOf(await fromGit(repo, [from]))).toEqual(['ab', '']);
  });

  test.each(['o.nt', 'src/p.nt'])(
    'a copy and a later deletion are a move, given as %s',
    async (name) => {
      const repo = repository();
      repo.commit({ 'o.nt': letters('a') });
      repo.commit({ 'o.nt': letters('b') });
      repo.commit({ 'src/p.nt': letters('b') });
      repo.commit({ 'o.nt': null });
      repo.commit({ 'src/p.nt': letters('c') });
      expect(lettersOf(await fromGit(repo, [name]))).toEqual([...'abbc']);
    },
  );

  test('a file that was renamed and written anew in one commit', async () => {
    const repo = repository();
    repo.commit({ 'vocab.ttl': letters('abcdef') });
    repo.commit({
      'vocab.ttl': null,
      'ontology.ttl': '<ex:s> <ex:p> "a", "b", "c", "d", "e", "f", "g" .',
    });
    expect(lettersOf(await fromGit(repo, ['ontology.ttl']))).toEqual(['abcdef', 'abcdefg']);
  });

  test('a file that was renamed and then rewritten on a merged branch', async () => {
    const repo = repository();
    repo.commit({ 'o.nt': letters('abc') });
    repo.git('checkout', '-qb', 'work');
    repo.commit({ 'o.nt': null, 'p.nt': letters('abc') });
    repo.commit({ 'p.nt': letters('xyz') });
    repo.git('checkout', '-q', 'main');
    repo.git('merge', '-q', '--no-ff', '-m', 'merge', 'work');
    expect(lettersOf(await fromGit(repo, ['p.nt']))).toEqual(['abc', 'xyz']);
  });

  test('a broken file that is renamed keeps its earlier content', async () => {
    const repo = repository();
    repo.commit({ 'd/o.ttl': letters('a'), 'd/z.ttl': letters('z') });
    repo.commit({ 'd/o.ttl': '<ex:s> ;' });
    repo.commit({ 'd/o.ttl': null, 'd/p.ttl': '<ex:s> ;' });
    expect(lettersOf(await fromGit(repo, ['d'], { lenient: true }))).toEqual(['az', 'az', 'az']);
  });

  test('a file that is moved into a folder, or onto a name, brings no past that overlaps', async () => {
    const repo = repository();
    repo.commit({ 'data/a.nt': letters('a'), 'draft.nt': big('x') });
    repo.commit({ 'draft.nt': null, 'data/b.nt': big('x') });
    expect(lettersOf(await fromGit(repo, ['data']))).toEqual(['a', 'ax']);
    expect(lettersOf(await fromGit(repo, ['draft.nt', 'data/b.nt']))).toEqual(['x', 'x']);
  });
});

describe('tags', () => {
  function released() {
    const repo = repository();
    repo.commit({ README: 'no data yet' });
    repo.git('tag', 'v0');
    repo.first = repo.commit({ 'o.nt': letters('a') });
    repo.commit({ NEWS: '1' });
    repo.git('tag', '-a', 'v1.0', '-m', 'release');
    repo.git('tag', '-a', 'stable', '-m', 'a tag of a tag', 'v1.0');
    repo.git('checkout', '-qb', 'maintenance');
    repo.commit({ NEWS: '2' });
    repo.git('tag', 'v1.0.1');
    repo.commit({ 'o.nt': letters('f') });
    repo.git('tag', 'v1.0.2');
    repo.git('checkout', '-q', 'main');
    repo.commit({ 'o.nt': letters('b') });
    repo.git('tag', 'v2.0');
    repo.git('tag', 'v2.0-rc1');
    return repo;
  }

  test('each names the version with its content, or is warned of', async () => {
    const repo = released();
    const built = await fromGit(repo, ['o.nt']);
    expect([labelsOf(built), tagsOf(built)]).toEqual([
      ['stable', 'v2.0'],
      [['v1.0', 'v1.0.1'], ['v2.0-rc1']],
    ]);
    expect(
      ['v1.0.1', 'label:v1.0', repo.first, 'v2.0-rc1~1'].map((name) => built.archive.indexOf(name)),
    ).toEqual([0, 0, 0, 0]);
    expect(built.warnings).toEqual([
      expect.stringContaining('tags v0:'),
      expect.stringMatching(/v1\.0\.2: .*--only-tags/),
    ]);
  });

  test('--only-tags takes every branch, by date, and append goes on so', async () => {
    const repo = released();
    const built = await fromGit(repo, ['o.nt'], { onlyTags: true });
    expect([labelsOf(built), lettersOf(built)]).toEqual([
      ['stable', 'v1.0.1', 'v1.0.2', 'v2.0'],
      [...'aafb'],
    ]);
    repo.commit({ 'o.nt': letters('c') });
    repo.commit({ 'o.nt': letters('d') });
    repo.git('tag', 'v3.0');
    expect(bytesOf(await append(built, ['o.nt'], { git: repo.path }))).toBe(
      bytesOf(await fromGit(repo, ['o.nt'], { onlyTags: true })),
    );
  });
});

test('a folder in git gives what the folder gives, or a warning', async () => {
  const repo = repository();
  repo.commit({
    'data/a.xml':
      '<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="ex:"><r:Description r:about="ex:s" e:p="a"/></r:RDF>',
    'data/b.ndjson': '{"@id": "ex:s", "ex:p": "b"}\n',
    'data/package.json': '{"name": "x"}',
    'data/.hidden.nt': letters('h'),
    'data/dump.txt': letters('t'),
    'shared/c.nt': letters('c'),
  });
  symlinkSync('../shared', join(repo.path, 'data/linked'));
  repo.commit({});
  repo.commit({ 'shared/c.nt': letters('d') });
  repo.git(
    'update-index',
    '--add',
    '--cacheinfo',
    `160000,${repo.git('rev-parse', 'HEAD')},data/module`,
  );
  repo.git('commit', '-qm', 'submodule');
  const built = await fromGit(repo, ['data']);
  expect(lettersOf(built)).toEqual(['ab', 'abc', 'abd', 'abd']);
  expect(lettersOf(await build(repo.path, { inputs: ['data'], folders: true }))).toEqual(['abd']);
  expect(built.warnings).toEqual([
    expect.stringContaining('dump.txt'),
    expect.stringMatching(/data\/module: .*submodule/),
  ]);
});

test('a git LFS pointer is read from the store, or named', async () => {
  const repo = repository();
  const oid = createHash('sha256').update(letters('a')).digest('hex');
  repo.commit({
    'o.nt': `version https://git-lfs.github.com/spec/v1\noid sha256:${oid}\nsize 20\n`,
  });
  expect(await refusalOf({}, { git: repo.path, inputs: ['o.nt'] })).toMatch(
    /git LFS pointer.*git lfs fetch --all/,
  );
  expect(await refusalOf({}, { git: repo.path, inputs: ['o.nt'], lenient: true })).toMatch(
    /no revision can be read/,
  );
  const store = join(repo.path, '.git/lfs/objects', oid.slice(0, 2), oid.slice(2, 4));
  mkdirSync(store, { recursive: true });
  writeFileSync(join(store, oid), letters('a'));
  expect(lettersOf(await fromGit(repo, ['o.nt']))).toEqual(['a']);
});

test("the user's settings and environment change nothing", async ({ onTestFinished }) => {
  const repo = repository();
  repo.commit({ 'é.nt': big('a'), 'z.nt': big('z') });
  repo.commit({ 'é.nt': null, 'z.nt': null, 'o.nt': big('b'), 'y.nt': letters('y') });
  const expected = bytesOf(await fromGit(repo, ['o.nt']));
  const settings = {
    'i18n.logOutputEncoding': 'UTF-16',
    'diff.renames': 'false',
    'diff.renameLimit': '1',
    'core.abbrev': '20',
    'log.showSignature': 'true',
    'color.ui': 'always',
  };
  for (const setting of Object.entries(settings)) repo.git('config', ...setting);
  onTestFinished(() => vi.unstubAllEnvs());
  for (const name of ['GIT_DIR', 'GIT_OBJECT_DIRECTORY', 'GIT_COMMON_DIR', 'GIT_NAMESPACE']) {
    vi.stubEnv(name, folderWith());
  }
  vi.stubEnv('GIT_ICASE_PATHSPECS', '1');
  expect(bytesOf(await fromGit(repo, ['o.nt']))).toBe(expected);
});

test('commit dates out of order get a warning', async () => {
  const repo = repository();
  repo.commit({ 'o.nt': letters('a') });
  repo.commit({ 'o.nt': letters('b') }, -5);
  expect((await fromGit(repo, ['o.nt'])).warnings).toEqual([
    expect.stringContaining('out of order'),
  ]);
});

test.each([
  ['o.nt', 'nonsense\n'],
  ['o.ttl', '<ex:s> <ex:p> "a" ; "b" .'],
  ['o.ttl', '<ex:s> <ex:p>'],
  ['o.rdf', '<a'],
  ['o.jsonld', '{"@id": 1}'],
  ['o.ttl', '<!DOCTYPE html>'],
  ['o.nt.gz', Buffer.from('1f8b0800000000000003ffff', 'hex')],
])('a broken old %s offers --lenient, which gets past it', async (name, content) => {
  const repo = repository();
  for (const text of [letters('a'), content, letters('b')]) repo.commit({ [name]: text });
  const refusal = await refusalOf({}, { git: repo.path, inputs: [name] });
  expect(refusal).toMatch(/old commit cannot be changed: pass --lenient/);
  expect(refusal).not.toMatch(/Fix the file|Fetch it/);
  expect(lettersOf(await fromGit(repo, [name], { lenient: true })).at(-1)).toBe('b');
});

describe('append', () => {
  test('gives the bytes of one build, through new tags, moves and broken revisions', async () => {
    const repo = repository();
    repo.commit({ 'o.ttl': big('a') });
    const options = { git: repo.path, lenient: true };
    const built = await fromGit(repo, ['o.ttl'], options);
    for (const change of [
      () => repo.git('tag', 'v1'),
      () => repo.commit({ 'o.ttl': `${big('x')} broken` }),
      () => repo.commit({ 'o.ttl': null, 'new.ttl': big('b') }),
      () => repo.commit({ README: 'no data' }),
    ]) {
      change();
      expect(bytesOf(await append(built, ['o.ttl'], options))).toBe(
        bytesOf(await fromGit(repo, ['o.ttl'], options)),
      );
    }
    const { ino } = statSync(built.output);
    const again = await append(built, ['new.ttl'], options);
    expect([lettersOf(again), again.layout, statSync(built.output).ino]).toEqual([
      [...'aab'],
      expect.stringContaining('nothing is new'),
      ino,
    ]);
  });

  test('refuses other paths, and a history that was rewritten', async () => {
    const repo = repository();
    repo.commit({ 'a.nt': letters('a'), 'b.nt': letters('b') });
    const built = await fromGit(repo, ['a.nt']);
    await expect(append(built, ['b.nt'], { git: repo.path })).rejects.toThrow(/other files/);
    await expect(append(built, ['a.nt'], { git: repo.path, onlyTags: true })).rejects.toThrow(
      /without --only-tags/,
    );
    repo.git('commit', '-q', '--amend', '-m', 'other words');
    await expect(append(built, ['a.nt'], { git: repo.path })).rejects.toThrow(/rewritten/);
  });
});

test('append goes on from a commit that has become a second parent', async () => {
  const repo = repository();
  repo.commit({ 'o.nt': letters('a') });
  repo.git('branch', 'work');
  repo.commit({ 'o.nt': letters('b') });
  const built = await fromGit(repo, ['o.nt']);
  repo.git('checkout', '-q', 'work');
  repo.commit({ NEWS: '1' });
  repo.git('merge', '-q', '-m', 'merge', 'main');
  repo.commit({ 'o.nt': letters('c') });
  expect(lettersOf(await append(built, ['o.nt'], { git: repo.path }))).toEqual([...'abc']);
});

test('append follows a last tag that has moved on, and latest is no label', async () => {
  const repo = repository();
  repo.commit({ 'o.nt': letters('a') });
  repo.git('tag', 'v1');
  const built = await fromGit(repo, ['o.nt'], { onlyTags: true });
  repo.commit({ 'o.nt': letters('b') });
  for (const tag of ['v1', 'latest']) repo.git('tag', '-f', tag);
  const grown = await append(built, ['o.nt'], { git: repo.path });
  expect([lettersOf(grown), labelsOf(grown)]).toEqual([
    ['a', 'b'],
    [expect.stringMatching(/^[\da-f]{7}$/), 'v1'],
  ]);
});
