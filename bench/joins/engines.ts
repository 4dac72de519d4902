/** Runs time-queries.ts. */

import { bundled, runScript } from '../processes.js';
import { saveJson } from '../scratch.js';
import type { QueryTime, TimedQuery } from './time-queries.js';

const script = await bundled('joins/time-queries');

export function timeEngine(engine: string, archive: string, queries: TimedQuery[]): QueryTime[] {
  return runScript(script, engine, archive, saveJson('queries', queries));
}
