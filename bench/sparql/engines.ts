/** Runs time-queries.ts, for the benchmarks of SPARQL and of joins. */

import { bundled, runScript } from '../processes.js';
import { saveJson } from '../scratch.js';
import type { QueryTime, TimedQuery } from './time-queries.js';

const script = await bundled('sparql/time-queries');

export function timeEngine(engine: string, archive: string, queries: TimedQuery[]): QueryTime[] {
  return runScript(script, engine, archive, saveJson('queries', queries));
}

export function sameAnswer(a: QueryTime, b: QueryTime): boolean {
  return a.rows === b.rows && a.digest === b.digest;
}
