/** Runs time-rounds.ts, for the benchmarks that time unseen queries. */

import type { Store } from '../../src/query/store.js';
import { inTurns } from '../clock.js';
import { benchPath, bundled, runScript } from '../processes.js';
import { median } from '../statistics.js';
import { WARM_UP_ROUNDS } from './rounds.js';
import type { Job, Outcome, Timing } from './time-rounds.js';

export const TURNS = 3;

const script = await bundled('unseen/time-rounds');

/** A job for this build of vrdf. A diff is from the middle version of `store` to its last. */
export function ownJob(file: string, rounds: string, store: Store): Job {
  const last = store.versions.count - 1;
  return { file, rounds, module: benchPath('../dist/index.js'), between: [last >> 1, last] };
}

export function runJob(job: Job): Outcome {
  return runScript(script, JSON.stringify(job));
}

/** The rounds of all turns, without those that warm up. */
export function timedRounds(turns: readonly Outcome[]): Timing[][] {
  return turns.flatMap(({ timings }) => timings.slice(WARM_UP_ROUNDS));
}

/** The timed rounds of each job. */
export function timeJobs(jobs: readonly Job[]): Timing[][][] {
  return inTurns(TURNS, jobs, runJob).map(timedRounds);
}

/** For each shape, how many times as long `own` takes. Both must have given as many rows. */
export function timeRatios(name: string, own: Timing[][], other: Timing[][]): number[] {
  if (own.some((round, i) => round.some(({ rows }, shape) => rows !== other[i][shape].rows))) {
    throw new Error(`${name}: the answers differ`);
  }
  const timeOf = (rounds: Timing[][], shape: number): number =>
    median(rounds.map((round) => round[shape].seconds));
  return own[0].map((_, shape) => timeOf(own, shape) / timeOf(other, shape));
}
