/** Stands in for the pool of threads, for tests that make hundreds of tiny builds. */
import runTask from '../../src/builder/threads/worker.js';
import { VrdfError } from '../../src/errors.js';

export class Pool {
  constructor(readonly size) {}

  async run(task, job) {
    const outcome = await runTask({ task, job: structuredClone(job) });
    if ('code' in outcome) throw new VrdfError(outcome.code, outcome.message);
    return structuredClone(outcome.result);
  }

  async renew() {}
  async close() {}
}
