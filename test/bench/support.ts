/** Tiny histories for the benchmarks, and a way to run them and to read their tables. */

import { spawnSync } from 'node:child_process';
import { chmodSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { expect } from 'vitest';
import { folderWith } from '../support/files.js';

type Environment = Record<string, string>;

// The command is bundled once, as tsx would add most of a second to each run. The bundle lies
// inside the package, so that it finds its imports. Test files share this module, so no hook of one may remove it.
const outdir = mkdtempSync(join(process.env.VRDF_TEST_PACKAGE_SCRATCH, 'bench-'));
buildSync({
  entryPoints: ['bench/main.ts'],
  outdir,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  packages: 'external',
  external: ['vrdf'],
  define: { 'import.meta.url': JSON.stringify(pathToFileURL('bench/main.ts')) },
});

/** Runs `npm run bench`, by default without the native peers. */
export function bench(args: string[], env: Environment = {}) {
  return spawnSync(process.execPath, [join(outdir, 'main.js'), ...args], {
    encoding: 'utf8',
    env: { ...process.env, VRDF_PEERS: folderWith(), ...env },
  });
}

/** A smoke run that must succeed. `rows` has the cells of its tables, by the first of each row. */
export function smoke(args: string[], env?: Environment) {
  const { status, stdout, stderr } = bench([...args, '--smoke'], env);
  expect(status, stderr).toBe(0);
  const rows: Record<string, string[]> = {};
  for (const line of stdout.match(/^\| [^-].*/gm) ?? []) {
    const [name, ...cells] = line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim());
    rows[name] ??= cells;
  }
  return { stdout, stderr, rows };
}

/** A cell with a measured figure, whatever its value. */
export const FIGURE = expect.stringMatching(/^\d[\d,.]*$/);
export const figures = (count: number) => Array(count).fill(FIGURE);

/** A folder of shell scripts that stand in for other programs. */
export function standIns(scripts: Record<string, string>): string {
  const files = Object.entries(scripts).map(([name, text]) => [name, `#!/bin/sh\n${text}\n`]);
  const folder = folderWith(Object.fromEntries(files));
  for (const [name] of files) chmodSync(join(folder, name), 0o755);
  return folder;
}

/** Three versions of 120 subjects with 3 triples each. Each version changes a third of the labels. */
export function tinyHistory(): string {
  const subject = (i: number): string => (i === 7 ? '_:seven' : `<http://example.org/${i % 120}>`);
  const triplesOf = (i: number, version: number): string =>
    `${subject(i)} <ex:label> "\\"${i}\\" ${i % 3 === version ? 'changed' : 'usual'}"@en .
${subject(i)} <ex:next> ${subject(i + 1)} .
${subject(i)} <ex:rank> "${i}"^^<http://www.w3.org/2001/XMLSchema#integer> .\n`;
  const versions = [0, 1, 2].map((version) => [
    `tiny/${version}.nt`,
    Array.from({ length: 120 }, (_, i) => triplesOf(i, version)).join(''),
  ]);
  return join(folderWith(Object.fromEntries(versions)), 'tiny');
}
