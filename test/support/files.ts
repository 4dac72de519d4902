import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

export const SCRATCH = process.env.VRDF_TEST_SCRATCH;
export const CLI = resolve('dist/cli.cjs');

/** A new folder that holds these files. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(SCRATCH, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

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
