/**
 * A thread for queries. Its jobs take short turns, and the next turn goes to the job that has had the
 * least time. So a short query is never kept waiting by long ones.
 */

import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Queries } from '../../query/queries.js';
import { Store } from '../../query/store.js';
import { onBranch } from '../../query/views.js';
import { type EditionFile, openEdition, readEdition } from '../edition-file.js';
import type { Limits } from '../options.js';
import { refusalOf } from '../refusal.js';
import { answerFeed } from './feed.js';
import { answerFragment } from './fragment.js';
import {
  type Answer,
  LOADING,
  type QueryJob,
  RUNNING,
  type ThreadReply,
  type ThreadRequest,
  TURNS,
} from './job.js';
import { answerPart } from './part.js';
import { describeService } from './service.js';
import { answerSparql } from './sparql.js';

const TURN_MILLISECONDS = 4;

const port = parentPort as MessagePort;
const { limits, clock } = workerData as { limits: Limits; clock: Int32Array };

interface Running {
  readonly id: number;
  readonly edition: number;
  readonly steps: Generator<number, Answer>;
  milliseconds: number;
  bytes: number;
}

const running = new Map<number, Running>();
const editions = new Map<number, Queries>();
let isScheduled = false;

function whileLoading<Result>(load: () => Result): Result {
  Atomics.add(clock, LOADING, 1);
  try {
    return load();
  } finally {
    Atomics.add(clock, TURNS, 1);
    Atomics.sub(clock, LOADING, 1);
  }
}

/** An archive that the server has no copy of is read page by page, in the middle of queries. */
function load(file: EditionFile): Queries {
  const read: typeof readEdition = (...args) => whileLoading(() => readEdition(...args));
  return whileLoading(
    () => new Queries(onBranch(new Store(openEdition(file, !file.copy, read)).prepared())),
  );
}

function queriesOn(file: EditionFile): Queries {
  if (!editions.has(file.id)) {
    const used = new Set(Array.from(running.values(), ({ edition }) => edition));
    for (const [id, { store }] of editions) if (!used.has(id) && editions.delete(id)) store.close();
    editions.set(file.id, load(file));
  }
  return editions.get(file.id) as Queries;
}

function* stepsOf(job: QueryJob, file: EditionFile): Generator<number, Answer> {
  const queries = queriesOn(file);
  const { store } = queries;
  switch (job.kind) {
    case 'sparql':
      return yield* answerSparql(queries, job, limits);
    case 'fragment':
      return answerFragment(queries, job);
    case 'part':
      return store.guard(() => answerPart(store, job));
    case 'feed':
      return store.guard(() => answerFeed(store.versions, job));
    case 'service':
      return store.guard(() => describeService(store, job));
  }
}

function end(report: ThreadReply): void {
  running.delete(report.id);
  port.postMessage(report, 'answer' in report ? [report.answer.body.buffer as ArrayBuffer] : []);
}

function giveTurn(job: Running): void {
  const started = performance.now();
  try {
    do {
      const step = job.steps.next();
      if (step.done) return end({ id: job.id, answer: step.value });
      job.bytes = step.value;
    } while (performance.now() - started < TURN_MILLISECONDS);
  } catch (error) {
    const { status, message, detail } = refusalOf(error);
    end({ id: job.id, status, message, detail });
  }
  job.milliseconds += performance.now() - started;
}

/** If the jobs together exceed the memory limit, ends the largest. */
function keepWithinMemory(): void {
  const jobs = [...running.values()];
  if (jobs.length < 2 || jobs.reduce((sum, { bytes }) => sum + bytes, 0) <= limits.memory) return;
  const { id } = jobs.reduce((a, b) => (b.bytes > a.bytes ? b : a));
  end({
    id,
    status: 503,
    message:
      'the server has too little memory for this query beside the others. Narrow it, or try again later.',
  });
}

function schedule(): void {
  if (isScheduled || running.size === 0) return;
  isScheduled = true;
  setImmediate(() => {
    isScheduled = false;
    if (running.size === 0) return;
    const job = [...running.values()].reduce((a, b) => (b.milliseconds < a.milliseconds ? b : a));
    Atomics.add(clock, TURNS, 1);
    Atomics.store(clock, RUNNING, job.id);
    giveTurn(job);
    Atomics.store(clock, RUNNING, 0);
    keepWithinMemory();
    schedule();
  });
}

port.on('message', ({ id, work }: ThreadRequest) => {
  if (!work) running.delete(id);
  else {
    running.set(id, {
      id,
      edition: work.file.id,
      steps: stepsOf(work.job, work.file),
      milliseconds: 0,
      bytes: 0,
    });
  }
  schedule();
});
