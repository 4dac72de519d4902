/** The packed files alone, outside the checkout, with only the declared dependencies beside them. */

import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { folderWith } from './files.js';

/** A new project that has these files, and vrdf installed. */
export function projectWith(files = {}) {
  const folder = folderWith(files);
  const { files: packed, dependencies, bin } = JSON.parse(readFileSync('package.json', 'utf8'));
  const link = (target, name) => {
    mkdirSync(dirname(join(folder, 'node_modules', name)), { recursive: true });
    symlinkSync(target, join(folder, 'node_modules', name), 'junction');
  };
  for (const name of ['package.json', ...packed.filter((own) => !own.startsWith('!'))]) {
    cpSync(name, join(folder, 'node_modules/vrdf', name), { recursive: true });
  }
  for (const name of Object.keys(dependencies)) link(resolve('node_modules', name), name);
  link(join(folder, 'node_modules/vrdf', bin.vrdf), '.bin/vrdf');
  return folder;
}

export const nodeIn = (cwd, ...args) =>
  execFileSync(process.execPath, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** Checks the types strictly, and writes the JavaScript beside each file. */
export function compile(folder, files) {
  const args = [
    resolve('node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    ...files,
  ];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  if (status !== 0) throw new Error(stdout);
}
