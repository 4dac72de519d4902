/** Files and processes for the benchmarks. */

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundle } from '../scripts/bundling.js';

export function beside(moduleUrl: string, name: string): string {
  return fileURLToPath(new URL(name, moduleUrl));
}

export const CLI = beside(import.meta.url, '../dist/cli.js');

/** A folder that goes when the process ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'vrdf-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  process.once('SIGINT', () => process.exit(130));
  return folder;
}

export function vrdf(...args: string[]): void {
  execFileSync(process.execPath, [CLI, ...args], { stdio: ['ignore', 'ignore', 'pipe'] });
}

/** An archive of a history, which may be one already. */
export function archiveOf(history: string, folder: string): string {
  if (history.endsWith('.vrdf')) return history;
  const path = join(folder, `${basename(history)}.vrdf`);
  vrdf('build', history, '-o', path);
  return path;
}

/** Bundles a TypeScript file as the product is bundled, and returns the path of the result. */
export async function bundled(path: string): Promise<string> {
  const [name, folder] = [basename(path, '.ts'), beside(import.meta.url, '../out/scripts')];
  await bundle({ [name]: path }, folder);
  return join(folder, `${name}.js`);
}

/** For the peers that keep their triples on the heap. */
const LARGE_HEAP = '--max-old-space-size=12000';

/** Runs a script in a new process, and reads its output as JSON. */
export function runScript<Result>(path: string, ...args: string[]): Result {
  return JSON.parse(
    execFileSync(process.execPath, [LARGE_HEAP, path, ...args], {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    }),
  );
}
