import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { build } from '../support/archives.js';
import { folderWith, linesOf } from '../support/files.js';
import { letters, lettersOf } from '../support/histories.js';
import { THOROUGH } from '../support/runs.js';
import { repository } from '../support/tools.js';

const run = (script, ...args) =>
  spawnSync(process.execPath, ['--import', 'tsx', script, ...args], { encoding: 'utf8' });
const fetchHistory = (...args) => run('datasets/fetch-history.ts', ...args);

test.runIf(THOROUGH)('a history is taken up to its commit, and can be fetched again', async () => {
  const { path, commit } = repository();
  commit({ 'wp/a.ttl': letters('a'), 'other.ttl': letters('x') });
  const pinned = commit({ 'wp/b.ttl': letters('b') });
  const later = commit({ 'wp/a.ttl': letters('c') });
  const out = folderWith();
  const upTo = async (hash) => {
    const { status, stderr } = fetchHistory(
      'wikipathways-covid',
      '--from',
      path,
      '--commit',
      hash,
      '--out',
      out,
    );
    expect(status, stderr).toBe(0);
    return lettersOf(await build(join(out, 'wikipathways-covid')));
  };
  expect([await upTo(pinned), await upTo(later)]).toEqual([
    ['a', 'ab'],
    ['a', 'ab', 'bc'],
  ]);
  expect(fetchHistory('wikipathways-covid', '--from', path, '--out', out).stderr).toMatch(
    /has no commit 195e59ab.* --commit/,
  );
});

test.runIf(THOROUGH)('releases that stand side by side become the versions', async () => {
  const { path, commit } = repository();
  const hash = commit({
    'data/releases/10.0/schemaorg-all-http.nt': letters('c'),
    'data/releases/10.0/schema.nt': letters('x'),
    'data/releases/2.0/schema.nt': letters('a'),
    'data/releases/3.1/all-layers.nt': letters('b'),
  });
  const out = folderWith();
  fetchHistory('schemaorg', '--from', path, '--commit', hash, '--out', out);
  expect(lettersOf(await build(join(out, 'schemaorg')))).toEqual(['a', 'b', 'c']);
});

test.runIf(THOROUGH)("the W3C's suites are packed as the tests expect them", () => {
  const [home, out] = [folderWith(), folderWith()];
  for (const [name, files] of Object.entries({
    'rdf-tests': ['rdf/a', 'sparql/sparql10/b', 'sparql/sparql11/c', 'sparql/sparql12/d'],
    'json-ld-api': ['tests/e', 'index.html'],
  })) {
    const { path, commit } = repository();
    commit(Object.fromEntries(files.map((file) => [file, ''])));
    symlinkSync(path, join(home, name));
  }
  const fetchSuites = (...flags) =>
    run('datasets/fetch-w3c.ts', '--from', home, '--out', out, ...flags);
  expect(fetchSuites().stderr).toMatch(/has no commit ad541a5.* --commit/);
  const listed = linesOf(fetchSuites('--commit', 'origin/main').stdout).flatMap((path) =>
    linesOf(spawnSync('tar', ['-tf', path], { encoding: 'utf8' }).stdout),
  );
  expect(listed.filter((name) => !name.endsWith('/'))).toEqual([
    'w3c-rdf-tests/rdf/a',
    'w3c-rdf-tests/sparql/sparql10/b',
    'w3c-rdf-tests/sparql/sparql11/c',
    'w3c-sparql12-tests/sparql12/d',
    'w3c-jsonld-tests/e',
  ]);
});
