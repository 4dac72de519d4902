/** Stands in for the pool of threads, for tests that make hundreds of tiny builds. */
import runTask from '../../src/builder/threads/worker.js';
import { VrdfError } from '../../src/common/errors.js';

const SMALL_INPUT_BYTES = 2 ** 15;
const SMALL_TABLE_BYTES = 2 ** 22;

/** Reserving full tables makes V8 collect the test runner's whole heap: most of a tiny build's time. */
function fitted(scanJob) {
  const bytes = scanJob.pieces.reduce((sum, { document }) => sum + document.size, 0);
  return bytes > SMALL_INPUT_BYTES ? scanJob : { ...scanJob, tableBytes: SMALL_TABLE_BYTES };
}

export class Pool {
  constructor(readonly size) {}

  async run(task, job) {
    const outcome = await runTask({
      task,
      job: structuredClone(task === 'scan' ? fitted(job) : job),
    });
    if ('code' in outcome) throw new VrdfError(outcome.code, outcome.message);
    return structuredClone(outcome.result);
  }

  async renew() {}
  async close() {}
}
