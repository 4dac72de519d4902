import { unlessSmoke } from './smoke.js';
import { median } from './statistics.js';

export function secondsOf(work: () => void): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** The results of each contender. They take turns, so that noise meets them alike. */
export function inTurns<Contender, Result>(
  turns: number,
  contenders: readonly Contender[],
  run: (contender: Contender, turn: number) => Result,
): Result[][] {
  const results = contenders.map((): Result[] => []);
  for (let turn = 0; turn < unlessSmoke(turns, 1); turn++) {
    contenders.forEach((contender, i) => results[i].push(run(contender, turn)));
  }
  return results;
}

/** The median of the seconds that each contender reports in its turns. */
export function race<Contender>(
  turns: number,
  contenders: readonly Contender[],
  seconds: (contender: Contender) => number,
): number[] {
  return inTurns(turns, contenders, seconds).map(median);
}

const WARM_UP_SECONDS = 0.06;
const MEASURE_SECONDS = 0.1;

/** The median time of `work` after a warm-up. Work of over a second is timed once. */
export function steadySeconds(work: () => void): number {
  let spent = secondsOf(work);
  if (spent > unlessSmoke(1, 0)) return spent;
  while (spent < WARM_UP_SECONDS) spent += secondsOf(work);
  const times: number[] = [];
  for (spent = 0; spent < MEASURE_SECONDS; spent += times[times.length - 1]) {
    times.push(secondsOf(work));
  }
  return median(times);
}

/**
 * Lets finalizers run between timings, as they would in a real program. Oxigraph frees its terms by
 * them, and slows down without.
 */
export function letFinalizersRun(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}
