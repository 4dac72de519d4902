import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { openArchive } from '../../../src/index.js';
import { runVrdf } from '../../support/command.js';
import { CLI, folderWith, put } from '../../support/files.js';
import { letters } from '../../support/histories.js';
import { PREFIXES } from '../../support/notes.js';
import { THOROUGH } from '../../support/runs.js';
import { repository } from '../../support/tools.js';

const marksOf = ({ stdout }) =>
  stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => line[0] + /"(.*)"/.exec(line)[1])
    .sort()
    .join(' ');

test('two files or folders are two versions, whatever their names, and blank nodes compare by content', async () => {
  const folder = folderWith({
    'data-added_1-2.nt': `${letters('ab')}<ex:s> <ex:q> _:x .\n_:x <ex:q> "n" .\n`,
    'new/1.nt': letters('b'),
    'new/2.ttl': '<ex:s> <ex:p> "c" ; <ex:q> [ <ex:q> "n" ] .',
  });
  const result = await runVrdf(folder, ['diff', 'data-added_1-2.nt', 'new']);
  expect([marksOf(result), result.stderr]).toEqual(['Ac Da', '']);
  expect(readdirSync(folder)).toHaveLength(2);
});

test.each([
  [':A owl:unionOf ( :C :B ) . :Old owl:deprecated true .', '--exit-code', 0],
  [':A owl:unionOf ( :C :B ) . :Old owl:deprecated true .', '--exit-code --exact', 3],
  [':A owl:unionOf ( :C :B ) . :Old owl:deprecated true .', '--exit-code --format patch', 3],
  [':A owl:unionOf ( :B :C ) .', '--exit-code', 3],
  [':A owl:unionOf ( :B :C ) .', '--fail-on removed', 0],
  [':Old owl:deprecated true .', '--fail-on added,removed', 3],
  [':Old owl:deprecated true .', '--fail-on added', 0],
  [':Old owl:deprecated true .', '--fail-on removed --only owl', 0],
  ['', '--fail-on gone', 2],
  ['', '--only nowhere', 2],
  ['', '--only : --format patch', 2],
  ['', '--language e_n', 2],
  ['', '--since-fork', 2],
  ['', '--to 1', 2],
  [':A :broken', '', 1],
])('to %j with %s, the status is %i', async (after, flags, status) => {
  const folder = folderWith({
    'a.ttl': `${PREFIXES}:A owl:unionOf ( :B :C ) . :Old owl:deprecated true .`,
    'b.ttl': PREFIXES + after,
  });
  expect(
    (await runVrdf(folder, ['diff', 'a.ttl', 'b.ttl', ...flags.split(' ').filter(Boolean)])).status,
  ).toBe(status);
});

test('--git compares commits, their fork or the working tree, and follows a moved file', async () => {
  const repo = repository();
  repo.commit({ 'o.nt': letters('abcd'), 'more/x.nt': letters('x'), '.gitignore': 'built.nt' });
  repo.git('checkout', '-qb', 'topic');
  repo.commit({ 'o.nt': null, 'src/o.nt': letters('abcdt') });
  repo.git('checkout', '-q', 'main');
  repo.commit({ 'o.nt': letters('abcdm') });
  repo.git('checkout', '-q', 'topic');
  put(repo.path, {
    'src/o.nt': letters('abcdtw'),
    'more/y.nt': letters('y'),
    'more/built.nt': letters('z'),
    'more/x.nt': null,
  });
  const diff = (words, folder = '.') =>
    runVrdf(repo.path, ['diff', '--git', folder, ...words.split(' ')]);

  expect(marksOf(await diff('src/o.nt --from main --to topic'))).toBe('At Dm');
  expect(marksOf(await diff('o.nt --from main --to topic --since-fork'))).toBe('At');
  expect(marksOf(await diff('o.nt --from main --since-fork', 'src'))).toBe('At Aw');
  expect(marksOf(await diff('more --from HEAD'))).toBe('Ay Dx');
  expect(await diff('more/y.nt --from HEAD')).toMatchObject({
    status: 0,
    stderr: 'warning: HEAD has no RDF file at more/y.nt.\n',
  });
  expect(await diff('none.nt --from main')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('neither main nor the working tree'),
  });
  expect(await diff('o.nt --from nope')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no branch, tag or commit 'nope'"),
  });
});

test.runIf(THOROUGH)("the example workflow's commands work on a repository", async () => {
  const workflow = parse(readFileSync('examples/ontology-workflow.yml', 'utf8'));
  const repo = repository();
  const ontology = (names) => ({
    'ontology.ttl': names
      .map((name) => `<${workflow.env.NAMESPACE}${name}> <ex:p> "${name}" .\n`)
      .join(''),
  });
  // Stand-ins for what needs the network. The site is a folder.
  const bin = folderWith({
    vrdf: `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"`,
    npm: '#!/bin/sh',
    gh: '#!/bin/sh\ncp "$5" "$RUNNER_TEMP/comment"',
    curl: '#!/bin/sh\ncp "$6" "$5"',
  });
  for (const name of readdirSync(bin)) chmodSync(join(bin, name), 0o755);
  const runJob = (job, values) => {
    const temp = folderWith();
    const env = {
      ...process.env,
      ...workflow.env,
      ...values,
      PATH: `${bin}:${process.env.PATH}`,
      RUNNER_TEMP: temp,
      GITHUB_STEP_SUMMARY: join(temp, 'summary'),
    };
    const results = workflow.jobs[job].steps
      .filter(({ run }) => run)
      .map(({ run }) => spawnSync('bash', ['-ec', run], { cwd: repo.path, env, encoding: 'utf8' }));
    return { temp, statuses: results.map(({ status }) => status), said: results.at(-1).stderr };
  };

  const BASE = repo.commit(ontology(['A', 'B']));
  repo.git('tag', 'v1');
  const first = runJob('publish', { SITE: folderWith() });
  const harmless = runJob('review', { BASE, HEAD: repo.commit(ontology(['A', 'B', 'C'])) });
  expect(harmless.statuses).toEqual([0, 0, 0, 0]);
  expect(readFileSync(join(harmless.temp, 'comment'), 'utf8')).toContain('### Added terms (1)');
  const breaking = runJob('review', { BASE, HEAD: repo.commit(ontology(['A', 'C'])) });
  expect([breaking.statuses, breaking.said]).toEqual([
    [0, 0, 0, 3],
    expect.stringMatching(/removed without being deprecated first: <.*#B>/),
  ]);

  // Without its tag, the first release can come only from the published archive.
  repo.git('tag', '-d', 'v1');
  repo.git('tag', 'v2');
  const site = join(runJob('publish', { SITE: join(first.temp, 'site') }).temp, 'site');
  expect(existsSync(join(site, 'index.html'))).toBe(true);
  expect(
    (await openArchive(join(site, 'archive.vrdf'))).versions.map(({ label }) => label),
  ).toEqual(['v1', 'v2']);
});
