import { EventEmitter } from 'node:events';
import { syncBuiltinESMExports } from 'node:module';
import workerThreads from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { LOADING, RUNNING } from '../../../src/server/jobs/job.js';
import { QueryThreads } from '../../../src/server/jobs/threads.js';

const clocks = [];

/** A thread that never answers. The test plays its part through the integers that it shares. */
class SilentWorker extends EventEmitter {
  constructor(_, { workerData }) {
    super();
    clocks.push(workerData.clock);
  }
  postMessage = vi.fn();
  terminate = vi.fn();
}

test('a thread counts as stuck in a job, but not while it loads the archive', async () => {
  vi.useFakeTimers();
  const { Worker } = workerThreads;
  const useWorker = (kind) => {
    workerThreads.Worker = kind;
    syncBuiltinESMExports();
  };
  useWorker(SilentWorker);
  onTestFinished(() => {
    vi.useRealTimers();
    useWorker(Worker);
  });
  const threads = new QueryThreads({ workers: 1, queue: 1, timeout: 600_000 }, {});
  const answer = threads.run({}, {}, new AbortController().signal).catch(({ status }) => status);
  const [clock] = clocks;
  [clock[RUNNING], clock[LOADING]] = [1, 1];
  vi.advanceTimersByTime(60_000);
  expect(clocks).toHaveLength(1);
  clock[LOADING] = 0;
  vi.advanceTimersByTime(1000);
  expect(clocks).toHaveLength(2);
  await threads.close();
  expect(await answer).toBe(503);
});
