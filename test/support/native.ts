import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { folderWith } from './files.js';

/** Loads a module as one bundle. The test runner's own loader makes long loops ten times slower. */
export function loadBundled(path) {
  const outfile = join(folderWith(), 'bundle.cjs');
  buildSync({ entryPoints: [path], bundle: true, format: 'cjs', outfile });
  return createRequire(import.meta.url)(outfile);
}
