import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

export const SCRATCH = process.env.VRDF_TEST_SCRATCH;
export const CLI = resolve('dist/cli.cjs');

/** Writes files into a folder, and gives the folder. A file of null is deleted. */
export function put(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    if (content === null) rmSync(join(folder, name), { recursive: true });
    else writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A new folder that holds these files. */
export const folderWith = (files = {}) => put(mkdtempSync(join(SCRATCH, 'case-')), files);

export function vrdf(cwd, args, options = {}) {
  return spawnSync(process.execPath, [CLI, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 29,
    ...options,
  });
}

export const linesOf = (text) => text.split('\n').filter(Boolean);

/** A triple with a fixed subject and predicate, and a document of such triples. */
export const triple = (object) => `<ex:s> <ex:p> ${object} .`;
export const doc = (...objects) => objects.map((object) => `${triple(object)}\n`).join('');
