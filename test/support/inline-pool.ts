/** Stands in for the pool of threads, for tests that make hundreds of tiny builds. */
import runTask from '../../src/builder/threads/worker.js';
import { VrdfError } from '../../src/errors.js';

const SMALL_INPUT_BYTES = 2 ** 15;
const SMALL_TABLE_BYTES = 2 ** 22;

/** Reserving full tables makes V8 collect the test runner's whole heap: most of a tiny build's time. */
function fitted(job) {
  if (!job.tableBytes) return job;
  const sizes = job.pieces?.map(({ document }) => document.size) ?? [];
  if (sizes.length === 0 || sizes.reduce((a, b) => a + b) > SMALL_INPUT_BYTES) return job;
  return { ...job, tableBytes: SMALL_TABLE_BYTES };
}

export class Pool {
  constructor(readonly size) {}

  async run(task, job) {
    const outcome = await runTask({ task, job: structuredClone(fitted(job)) });
    if ('code' in outcome) throw new VrdfError(outcome.code, outcome.message);
    return structuredClone(outcome.result);
  }

  async renew() {}
  async close() {}
}
