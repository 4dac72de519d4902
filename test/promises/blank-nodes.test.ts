/** An archive of release 1 opens whole, and keeps the labels of its blank nodes when it grows. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fixtureRepository, ONE_FILE, SEVERAL_FILES } from '../support/blank-fixtures.js';
import { runVrdf } from '../support/command.js';
import { folderWith } from '../support/files.js';

describe.each([
  ['one-file', () => [join(folderWith(ONE_FILE), 'v2.ttl')]],
  ['several-files', () => ['--folders', join(folderWith(SEVERAL_FILES), 'v2')]],
  ['git', () => ['--folders', fixtureRepository().path]],
])('%s', (name, lastInput) => {
  const fixture = `test/fixtures/blank-nodes/release-1-${name}`;

  test('opens whole', async () => {
    expect((await runVrdf('.', ['verify', `${fixture}.vrdf`])).status).toBe(0);
    expect((await runVrdf('.', ['ver', `${fixture}.vrdf`])).stdout).toBe(
      readFileSync(`${fixture}.txt`, 'utf8'),
    );
  });

  test('its last input, appended under new labels, shows no change', async () => {
    const folder = folderWith({ 'a.vrdf': readFileSync(`${fixture}.vrdf`) });
    const versions = async () =>
      JSON.parse((await runVrdf(folder, ['versions', 'a.vrdf', '--json'])).stdout);
    const before = await versions();
    for (const round of [1, 2]) {
      expect(
        (await runVrdf(folder, ['append', 'a.vrdf', ...lastInput(), '--label', `again-${round}`]))
          .status,
      ).toBe(0);
      expect(await versions()).toMatchObject([
        ...before,
        ...Array(round).fill({ added: 0, removed: 0 }),
      ]);
    }
  });
});

test('the archive from git takes only the new commits, and keeps its labels', async () => {
  const folder = folderWith({
    'a.vrdf': readFileSync('test/fixtures/blank-nodes/release-1-git.vrdf'),
  });
  const { path, commit } = fixtureRepository();
  const appended = async () => {
    expect((await runVrdf(folder, ['append', 'a.vrdf', '--git', path, 'data'])).status).toBe(0);
    return JSON.parse((await runVrdf(folder, ['versions', 'a.vrdf', '--json'])).stdout).slice(3);
  };
  expect(await appended()).toEqual([]);
  for (const count of [1, 2]) {
    commit({ [`data/${count}.nt`]: `<ex:s> <ex:p> "${count}" .\n` });
    expect(await appended()).toMatchObject(Array(count).fill({ added: 1, removed: 0 }));
  }
});
