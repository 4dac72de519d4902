/** Runs first-runs.ts, and starts it again after a query that takes too long or ends the process. */

import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { bundled, LARGE_HEAP } from '../processes.js';
import { saveJson } from '../scratch.js';
import type { Answer } from './engines.js';
import type { Failed, Report, Timed } from './first-runs.js';

export type FirstRun = (Timed & Answer) | Failed;

const QUERY_SECONDS = 30;
const script = await bundled('sparql/first-runs');

/** The reports of one process. The last is a failure if the process did not come to its end. */
async function reportsOf(
  engine: string,
  archive: string,
  queries: Record<'timed' | 'answered', readonly string[]>,
): Promise<Report[]> {
  const args = [LARGE_HEAP, script, engine, archive, saveJson('queries', queries)];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const reports: Report[] = [];
  let timer: NodeJS.Timeout | undefined;
  for await (const line of createInterface(child.stdout)) {
    if (line !== '') reports.push(JSON.parse(line));
    clearTimeout(timer);
    timer = setTimeout(() => child.kill('SIGKILL'), 1000 * QUERY_SECONDS);
  }
  if (timer === undefined) throw new Error(`${engine} did not start`);
  clearTimeout(timer);
  if (reports.length < queries.timed.length + queries.answered.length) {
    reports.push({ error: child.killed ? `it took over ${QUERY_SECONDS} s` : 'it crashed' });
  }
  return reports;
}

export async function firstRunsOf(
  engine: string,
  archive: string,
  queries: readonly string[],
): Promise<FirstRun[]> {
  const runs: object[] = queries.map(() => ({}));
  const lacking = (key: string): number[] =>
    [...queries.keys()].filter((i) => !(key in runs[i] || 'error' in runs[i]));
  for (let answered = lacking('rows'); answered.length > 0; answered = lacking('rows')) {
    const timed = lacking('milliseconds');
    const reports = await reportsOf(engine, archive, {
      timed: timed.map((i) => queries[i]),
      answered: answered.map((i) => queries[i]),
    });
    const order = [...timed, ...answered];
    reports.forEach((report, i) => Object.assign(runs[order[i]], report));
  }
  return runs as FirstRun[];
}
