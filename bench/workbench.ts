/** Files and processes for the benchmarks. */

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundle } from '../scripts/bundling.js';

export function beside(moduleUrl: string, name: string): string {
  return fileURLToPath(new URL(name, moduleUrl));
}

export const CLI = beside(import.meta.url, '../dist/cli.cjs');

/** A folder that goes when the process ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'vrdf-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  process.once('SIGINT', () => process.exit(130));
  return folder;
}

export function folderBytes(folder: string): number {
  return readdirSync(folder).reduce((bytes, name) => bytes + statSync(join(folder, name)).size, 0);
}

export interface Usage {
  readonly seconds: number;
  /** Of the whole process, with its threads. */
  readonly peakBytes: number;
  readonly output: string;
}

const REPORT_PEAK = beside(import.meta.url, 'report-peak.cjs');

/** Runs Node with these arguments. */
export function node(args: string[], maxSeconds?: number, cwd?: string): Usage {
  const start = performance.now();
  const { status, signal, error, stderr, stdout, output } = spawnSync(
    process.execPath,
    ['--require', REPORT_PEAK, ...args],
    {
      stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
      // This variable adds more to Node's start than a look-up takes.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
      cwd,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      timeout: maxSeconds && 1000 * maxSeconds,
      killSignal: 'SIGKILL',
    },
  );
  if ((error as NodeJS.ErrnoException)?.code === 'ETIMEDOUT') {
    throw new Error(`it took more than ${maxSeconds} s`);
  }
  if (status !== 0) throw new Error(`it failed (${signal ?? status}): ${stderr.slice(-2000)}`);
  return {
    seconds: (performance.now() - start) / 1000,
    peakBytes: Number(output[3]),
    output: stdout,
  };
}

export function vrdf(...args: string[]): Usage {
  return node([CLI, ...args]);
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
export const LARGE_HEAP = '--max-old-space-size=12000';

/** Runs a script in a new process, and reads its output as JSON. */
export function runScript<Result>(path: string, ...args: string[]): Result {
  return JSON.parse(node([LARGE_HEAP, path, ...args]).output);
}
