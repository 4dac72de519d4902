/** Runs and measures child processes. */

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inTurns } from './clock.js';
import { median } from './statistics.js';

/** A path that is relative to bench/. */
export function benchPath(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

export const CLI = benchPath('../dist/cli.cjs');

export interface Usage {
  readonly seconds: number;
  /** Of the whole process, with its threads. */
  readonly peakBytes: number;
  readonly output: string;
}

const REPORT_PEAK = benchPath('report-peak.cjs');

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

/** Runs these commands of vrdf in turns. Each gets its median time and peak, and its highest peak. */
export function raceVrdf(turns: number, commands: string[][]): (Usage & { mostBytes: number })[] {
  return inTurns(turns, commands, (args) => vrdf(...args)).map((runs) => {
    const peaks = runs.map(({ peakBytes }) => peakBytes);
    const seconds = median(runs.map((run) => run.seconds));
    return { ...runs[0], seconds, peakBytes: median(peaks), mostBytes: Math.max(...peaks) };
  });
}

/** Bundles a script of bench/ as the product is bundled, and returns the path of the result. */
export async function bundled(script: string): Promise<string> {
  const [name, folder] = [script.replace('/', '-'), benchPath('../out/scripts')];
  const { bundle } = await import('../scripts/bundling.js');
  await bundle({ [name]: benchPath(`${script}.ts`) }, folder);
  return join(folder, `${name}.js`);
}

/** For the peers that keep their triples on the heap. */
export const LARGE_HEAP = '--max-old-space-size=12000';

/** Runs a script in a new process, and reads its output as JSON. */
export function runScript<Result>(path: string, ...args: string[]): Result {
  return JSON.parse(node([LARGE_HEAP, path, ...args]).output);
}
