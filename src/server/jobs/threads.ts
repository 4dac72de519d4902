/**
 * Assigns jobs to the threads, and enforces the time limit and the queue limit. A job can fail to end its
 * turn, as in a regular expression that backtracks. It then keeps the thread to itself until its time is
 * up, and the thread's other jobs start again elsewhere.
 */

import { Worker } from 'node:worker_threads';
import { distFile } from '../../system/dist-file.js';
import { DEFAULT_BASE } from '../../terms/canonical.js';
import type { EditionFile } from '../edition-file.js';
import type { Limits } from '../options.js';
import { Overtime, Refusal, refusalOf } from '../refusal.js';
import {
  type Answer,
  CLOCK_BYTES,
  LOADING,
  type QueryJob,
  RUNNING,
  type SparqlJob,
  type ThreadReply,
  type ThreadRequest,
  TURNS,
} from './job.js';

const WATCH_MILLISECONDS = 50;
/** A thread counts as stuck after this many checks have found it in the same turn. */
const STUCK_CHECKS = 8;

/** A new thread runs this, so that no client waits while it loads the parser and the archive. */
const WARM_UP: SparqlJob = {
  kind: 'sparql',
  text: 'ASK { ?s ?p ?o }',
  base: DEFAULT_BASE,
  version: 0,
  dataset: undefined,
  solutionType: 'text/csv',
  graphType: undefined,
  verbatim: false,
};

interface Thread {
  readonly worker: Worker;
  readonly clock: Int32Array;
  readonly tickets: Set<Ticket>;
  /** True until the thread's first answer. */
  isCold: boolean;
  turn: number;
  checks: number;
}

interface Ticket extends Required<ThreadRequest> {
  thread?: Thread;
  settle(outcome: Answer | Refusal): void;
}

function shuttingDown(): Refusal {
  return new Refusal(503, 'the server is shutting down. Try again soon.');
}

export class QueryThreads {
  private readonly healthy = new Set<Thread>();
  /** The oldest first. */
  private readonly stuck = new Set<Thread>();
  private readonly tickets = new Map<number, Ticket>();
  private readonly watch = setInterval(() => this.checkThreads(), WATCH_MILLISECONDS);
  private lastId = 0;
  private isClosed = false;

  constructor(
    private readonly limits: Limits,
    private lastFile: EditionFile,
  ) {
    this.refill();
  }

  /** `signal` cancels the job. */
  run(job: QueryJob, file: EditionFile, signal: AbortSignal): Promise<Answer> {
    const { queue, timeout } = this.limits;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      if (this.isClosed) throw shuttingDown();
      // A download that has begun cannot be refused any more. Downloads have a limit of their own.
      const hasBegun = job.kind === 'part' && job.offset > 0;
      if (this.tickets.size >= queue && !hasBegun) {
        throw new Refusal(
          503,
          `the server is busy with ${queue} queries, which is its limit. Try again soon.`,
        );
      }
      this.lastFile = file;
      this.lastId = (this.lastId % 2 ** 30) + 1;
      const timer = setTimeout(() => this.end(ticket, new Overtime(timeout)), timeout);
      const cancel = (): void => this.end(ticket, signal.reason);
      const ticket: Ticket = {
        id: this.lastId,
        work: { job, file },
        settle(outcome) {
          clearTimeout(timer);
          signal.removeEventListener('abort', cancel);
          if (outcome instanceof Refusal) reject(outcome);
          else resolve(outcome);
        },
      };
      signal.addEventListener('abort', cancel);
      this.tickets.set(ticket.id, ticket);
      this.assign(ticket);
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.watch);
    const threads = [...this.healthy, ...this.stuck];
    for (const ticket of this.tickets.values()) {
      this.end(ticket, shuttingDown());
    }
    await Promise.all(threads.map(({ worker }) => worker.terminate()));
  }

  private assign(ticket: Ticket): void {
    this.refill();
    const loadOf = ({ tickets, checks, isCold }: Thread): number =>
      tickets.size + (Number(checks > 0) + Number(isCold)) * this.tickets.size;
    ticket.thread = [...this.healthy].reduce((a, b) => (loadOf(b) < loadOf(a) ? b : a));
    ticket.thread.tickets.add(ticket);
    ticket.thread.worker.postMessage({ id: ticket.id, work: ticket.work });
  }

  private end(ticket: Ticket, outcome: Answer | Refusal): void {
    const { id, thread } = ticket;
    if (!this.tickets.delete(id) || !thread) return;
    thread.tickets.delete(ticket);
    if (this.stuck.delete(thread)) void thread.worker.terminate();
    else if (outcome instanceof Refusal) thread.worker.postMessage({ id });
    ticket.settle(outcome);
  }

  private refill(): void {
    while (this.healthy.size < this.limits.workers) {
      const clock = new Int32Array(new SharedArrayBuffer(CLOCK_BYTES));
      const worker = new Worker(distFile('#vrdf/server-worker'), {
        workerData: { limits: this.limits, clock },
        execArgv: [],
      });
      const thread = {
        worker,
        clock,
        tickets: new Set<Ticket>(),
        isCold: true,
        turn: 0,
        checks: 0,
      };
      worker.on('message', (report: ThreadReply) => {
        thread.isCold = false;
        const ticket = this.tickets.get(report.id);
        if (ticket?.thread === thread) {
          this.end(
            ticket,
            'answer' in report
              ? report.answer
              : new Refusal(report.status, report.message, report.detail),
          );
        }
      });
      worker.on('error', (error) => {
        // If no job is to blame, a new thread would fail in the same way.
        const blamed =
          this.healthy.has(thread) && clock[RUNNING] !== 0 ? this.setAside(thread) : thread.tickets;
        this.healthy.delete(thread);
        for (const ticket of blamed) this.end(ticket, refusalOf(error));
      });
      // The warm-up job has the ID 0, so it never counts as stuck.
      worker.postMessage({
        id: 0,
        work: { job: WARM_UP, file: this.lastFile },
      } satisfies ThreadRequest);
      this.healthy.add(thread);
    }
  }

  /**
   * Moves all of a thread's jobs elsewhere except the running one, and returns the set that is left. If the
   * running job has been cancelled, terminates the thread.
   */
  private setAside(thread: Thread): Set<Ticket> {
    const running = Atomics.load(thread.clock, RUNNING);
    this.healthy.delete(thread);
    for (const ticket of thread.tickets) {
      if (ticket.id === running) continue;
      thread.tickets.delete(ticket);
      thread.worker.postMessage({ id: ticket.id });
      this.assign(ticket);
    }
    if (thread.tickets.size > 0) this.stuck.add(thread);
    else void thread.worker.terminate();
    this.refill();
    return thread.tickets;
  }

  private checkThreads(): void {
    for (const thread of [...this.healthy]) {
      const turn = Atomics.load(thread.clock, TURNS);
      const isInJob =
        Atomics.load(thread.clock, RUNNING) !== 0 && Atomics.load(thread.clock, LOADING) === 0;
      thread.checks = turn === thread.turn && isInJob ? thread.checks + 1 : 0;
      thread.turn = turn;
      if (thread.checks >= STUCK_CHECKS) this.setAside(thread);
    }
    for (const { tickets } of [...this.stuck].slice(0, -2 * this.limits.workers)) {
      for (const ticket of tickets) {
        this.end(
          ticket,
          new Refusal(
            503,
            'the query has a step that takes long, and the server is busy with others like it. Simplify it, or try again later.',
          ),
        );
      }
    }
  }
}
