/** Other programs that make test inputs. Tests that need a missing one are left out; CI has all. */

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { folderWith, put } from './files.js';

export const hasTool = (name) =>
  process.env.PATH.split(delimiter).some((folder) => existsSync(join(folder, name)));

export const compress = (tool, input) => execFileSync(tool, ['-c'], { input, maxBuffer: 2 ** 28 });

/** A tar file of these files, in this order. */
export function tarOf(files, prepare = () => []) {
  const folder = folderWith(files);
  const more = prepare(folder);
  return execFileSync('tar', ['-cf', '-', '-C', folder, '--', ...Object.keys(files), ...more], {
    maxBuffer: 2 ** 28,
  });
}

/** Starting programs is most of the time of a test with git, so git is told to start none of its own. */
const GIT_SETTINGS = join(
  folderWith({
    settings:
      '[user]\nname=test\nemail=test@example.org\n[maintenance]\nauto=false\n[core]\nabbrev=7\n',
  }),
  'settings',
);

export function repository(original) {
  const path = folderWith();
  let day = original?.day ?? 0;
  const run = (program, args) => {
    const date = new Date(Date.UTC(2024, 0, day, 12)).toISOString();
    const env = {
      ...process.env,
      GIT_AUTHOR_DATE: date,
      GIT_COMMITTER_DATE: date,
      GIT_CONFIG_GLOBAL: GIT_SETTINGS,
    };
    return execFileSync(program, args, { cwd: path, env, encoding: 'utf8', stdio: 'pipe' }).trim();
  };
  const git = (...args) => run('git', args);
  if (original) cpSync(original.path, path, { recursive: true });
  else git('init', '-q', '--template=', '-b', 'main');
  /** One commit a day. A file of null is deleted. Returns the short hash. */
  const commit = (files, days = 1) => {
    day += days;
    put(path, files);
    return /([\da-f]{7})\] change/.exec(
      run('sh', ['-c', 'git add -A && exec git commit -m change']),
    )[1];
  };
  const link = (name, target) => {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    rmSync(join(path, name), { force: true });
    symlinkSync(target, join(path, name));
  };
  const clone = (...flags) => {
    const folder = folderWith();
    git('clone', '-q', ...flags, `file://${path}`, folder);
    return folder;
  };
  /** The same repository in a new folder, which costs less than making it again. */
  const copy = () => repository({ path, day });
  return { path, git, commit, link, clone, copy };
}
