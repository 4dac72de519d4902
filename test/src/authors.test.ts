import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { VersionTable } from '../../src/format/version-table.js';
import { blame, exportArchive, labelVersion, log, openArchive } from '../../src/index.js';
import { authorshipOf, commitsAtOf } from '../../src/input/history/layouts/git/authorship.js';
import { build, refusalOf } from '../support/archives.js';
import { runVrdf } from '../support/command.js';
import { folderWith, put } from '../support/files.js';
import { append, letters, merge } from '../support/histories.js';
import { answerOf } from '../support/sparql.js';
import { repository } from '../support/tools.js';

const creditsOf = ({ archive }) =>
  archive.versions.map(({ author, message }) => `${author}: ${message}`);

function credited() {
  const repo = repository();
  const commitAs = (author, message, own) => {
    put(repo.path, { 'o.nt': letters(own) });
    repo.git('add', '-A');
    repo.git('commit', '-qm', message, '--author', `${author} <someone@example.org>`);
  };
  commitAs('first', 'Start\n\nA body.', 'a');
  commitAs('sécond', 'Add b', 'ab');
  return { ...repo, commitAs, options: { git: repo.path, inputs: ['o.nt'] } };
}

test('a git version has its author, its subject line and a link, and no address', async () => {
  const { git, options } = credited();
  git('remote', 'add', 'origin', 'https://me:secret@example.org/o/r.git');
  const built = await build({}, options);
  const link = `https://example.org/o/r/commit/${git('rev-parse', 'HEAD').slice(0, 12)}`;
  expect(creditsOf(built)).toEqual(['first: Start', 'sécond: Add b']);
  expect(log(built.archive)[0]).toMatchObject({ author: 'sécond', message: 'Add b', link });
  expect(readFileSync(built.output, 'latin1')).not.toMatch(/secret|someone/);
  const rows = await answerOf(
    built.archive,
    'SELECT * { GRAPH <urn:vrdf:versions> { ?v dct:creator ?who ; rdfs:comment ?why } GRAPH ?v { ?s ?p "b" } }',
  );
  expect(rows.map(({ who, why }) => [who.value, why.value])).toEqual([['sécond', 'Add b']]);
});

test.each([
  ['https://example.org/o/r/', 'https://example.org/o/r/commit/'],
  ['http://token@example.org:8080/r.git?private_token=x#y', 'http://example.org:8080/r/commit/'],
  ['git@github.com:o/r.git', 'https://github.com/o/r/commit/'],
  ['ssh://git@bitbucket.org/o/r.git', 'https://bitbucket.org/o/r/commits/'],
  ['https://me:12/34@example.org/r.git', undefined],
  ['git@example.org:o/r.git', undefined],
  ['/home/someone/r', undefined],
  ['javascript:alert(1)', undefined],
])('the remote %s has its commits at %s', (remote, expected) => {
  expect(commitsAtOf(remote)).toBe(expected);
});

test('a name that is an address loses its domain, and an endless subject is cut', () => {
  const { author, message } = authorshipOf({
    author: 'someone@example.org',
    subject: 'x'.repeat(999),
  });
  expect([author, message.length]).toEqual(['someone', 300]);
  expect(authorshipOf({ author: '', subject: `${'x'.repeat(298)}🙂🙂` }).message).toMatch(/x…$/);
});

test('the build says once that it stores names, and --no-authors lasts', async () => {
  const { path, commitAs } = credited();
  const run = async (...args) => (await runVrdf(path, [...args, '--git', '.', 'o.nt'])).stderr;
  expect(await run('build', '-o', 'a.vrdf')).toMatch(/^note: .*--no-authors leaves them out/m);
  expect(await run('build', '-o', 'b.vrdf', '--no-authors')).not.toContain('note:');
  commitAs('third', 'Add c', 'abc');
  for (const name of ['a.vrdf', 'b.vrdf']) expect(await run('append', name)).not.toContain('note:');
  expect(creditsOf({ archive: await openArchive(join(path, 'a.vrdf')) })[2]).toBe('third: Add c');
  expect(readFileSync(join(path, 'b.vrdf'), 'latin1')).not.toMatch(/first|third|Add/);
});

test('no query of triples reads the authors', async () => {
  const { archive } = await build({}, credited().options);
  const authors = vi.spyOn(VersionTable.prototype, 'authors', 'get');
  expect([...archive.mat({}, '2024-01-01'), ...archive.ver()]).toHaveLength(4);
  await answerOf(
    archive,
    'SELECT * { GRAPH <urn:vrdf:versions> { ?v rdfs:label ?l } GRAPH ?v { ?s ?p ?o } }',
  );
  expect(authors).not.toHaveBeenCalled();
  expect([archive.versions.length, authors.mock.calls.length > 0]).toEqual([2, true]);
});

const MANIFEST = JSON.stringify([
  { author: 'first', message: 'Start' },
  { author: 'first', message: null },
]);
const FILES = { '1.nt': letters('a'), '2.nt': letters('ab'), 'vrdf-manifest.json': MANIFEST };

test('a manifest, append and label set them, and merge and export keep them', async () => {
  let built = await build(FILES);
  put(built.folder, { '3.nt': letters('c') });
  built = await append(built, ['3.nt'], { author: 'third', message: 'Start', quick: true });
  await labelVersion({ archive: built.output, version: 0, author: null, message: 'Begin' });
  const expected = ['undefined: Begin', 'first: undefined', 'third: Start'];
  expect(creditsOf(await merge([built, built]))).toEqual([...expected, ...expected]);
  for (const layout of ['patch', 'bear-tb']) {
    const folder = folderWith();
    await exportArchive({ archive: built.output, output: join(folder, 'out'), layout });
    expect(creditsOf(await build(folder, { inputs: ['out'] }))).toEqual(expected);
  }
  expect(await refusalOf({ ...FILES, 'vrdf-manifest.json': '[{"author":1},{}]' })).toMatch(
    /item 1: its author must be a string/,
  );
});

test.each([['log'], ['versions'], ['blame', '<ex:s>']])(
  '%s prints them as text',
  async (command, ...args) => {
    const manifest = JSON.stringify([
      {},
      { author: '\u001b[2Jname\u202e', message: 'one\ntwo\u009b' },
    ]);
    const { output, folder } = await build({ ...FILES, 'vrdf-manifest.json': manifest });
    const { stdout } = await runVrdf(folder, [command, output, ...args]);
    expect(stdout).toMatch(/2Jname.*one.*two/s);
    expect(stdout).not.toMatch(/(?!\n)[\p{Cc}\u202e]|one\n/u);
  },
);

test('blame gives the version since which each statement has held, whatever its blank nodes are called', async () => {
  const version = (label, members, more) => `@prefix owl: <http://www.w3.org/2002/07/owl#> .
    <ex:s> <ex:kept> 1 ; <ex:is> _:${label} ; ${more} . _:${label} owl:unionOf (${members}) .`;
  const { archive } = await build({
    '1.ttl': version('a', '<ex:x> <ex:y>', '<ex:back> 1'),
    '2.ttl': version('b', '<ex:y> <ex:x>', '<ex:tree> [ <ex:p> 1 ]'),
    '3.ttl': version(
      'c',
      '<ex:y> <ex:x>',
      '<ex:back> 1 ; <ex:tree> [ <ex:p> 2 ] ; <ex:kept> 1 {| <ex:note> 1 |}',
    ),
  });
  const startsOf = (options) =>
    Object.fromEntries(
      blame(archive, '<ex:s>', options).map(({ predicate, version }) => [
        predicate.value,
        version.index,
      ]),
    );
  expect(startsOf()).toEqual({ 'ex:kept': 0, 'ex:is': 0, 'ex:back': 2, 'ex:tree': 2 });
  expect(startsOf({ at: 1 })).toEqual({ 'ex:kept': 0, 'ex:is': 0, 'ex:tree': 1 });
  expect(startsOf({ exact: true })['ex:is']).toBe(2);
  expect(blame(archive, '_:c').map(({ value }) => value.items.length)).toEqual([2]);
  expect(blame(archive, '<ex:absent>')).toEqual([]);
});
