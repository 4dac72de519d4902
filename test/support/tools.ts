/** Other programs that make test inputs. Tests that need a missing one are left out; CI has all. */

import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { folderWith, put } from './files.js';

export const hasTool = (name) => spawnSync(name, ['--version'], { input: '' }).error === undefined;

export const compress = (tool, input) => execFileSync(tool, ['-c'], { input, maxBuffer: 2 ** 28 });

/** A tar file of these files, in this order. */
export function tarOf(files, prepare = () => []) {
  const folder = folderWith(files);
  const more = prepare(folder);
  return execFileSync('tar', ['-cf', '-', '-C', folder, '--', ...Object.keys(files), ...more], {
    maxBuffer: 2 ** 28,
  });
}

export function repository() {
  const path = folderWith();
  let day = 0;
  const git = (...args) => {
    const date = new Date(Date.UTC(2024, 0, day, 12)).toISOString();
    const env = {
      ...process.env,
      GIT_AUTHOR_DATE: date,
      GIT_COMMITTER_DATE: date,
      GIT_CONFIG_GLOBAL: '/dev/null',
    };
    return execFileSync(
      'git',
      ['-C', path, '-c', 'user.name=test', '-c', 'user.email=test@example.org', ...args],
      { env, encoding: 'utf8', stdio: 'pipe' },
    ).trim();
  };
  git('init', '-q', '-b', 'main');
  /** One commit a day. A file of null is deleted. Returns the short hash. */
  const commit = (files, days = 1) => {
    day += days;
    put(path, files);
    git('add', '-A');
    git('commit', '-qm', 'change');
    return git('rev-parse', '--short=7', 'HEAD');
  };
  const link = (name, target) => {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    rmSync(join(path, name), { force: true });
    symlinkSync(target, join(path, name));
  };
  const clone = (...flags) => {
    const copy = folderWith();
    git('clone', '-q', ...flags, `file://${path}`, copy);
    return copy;
  };
  return { path, git, commit, link, clone };
}
