/** A smoke run does the least work that shows that a benchmark runs. Its figures mean nothing. */

/** Kept in the environment, so that child processes know it too. */
export function startSmokeRun(): void {
  process.env.VRDF_BENCH_SMOKE = '1';
  console.error('This is a smoke run: its figures mean nothing.');
}

export function unlessSmoke<Amount>(usual: Amount, least: Amount): Amount {
  return process.env.VRDF_BENCH_SMOKE ? least : usual;
}
