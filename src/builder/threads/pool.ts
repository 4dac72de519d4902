import { Piscina } from 'piscina';
import { messageOf, VrdfError } from '../../common/errors.js';
import { distFile } from '../../system/dist-file.js';
import type { TaskOutcome, Tasks } from './worker.js';

/** Runs the tasks of `worker.ts` on threads, which start at once and so warm up during planning. */
export class Pool {
  private threads: Piscina;
  /** Piscina would start new threads for a task that comes after the end. */
  private closed = false;
  private stopped: Promise<unknown> | undefined;

  constructor(
    readonly size: number,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.threads = this.start();
  }

  async run<Name extends keyof Tasks>(
    task: Name,
    job: Parameters<Tasks[Name]>[0],
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    this.signal?.throwIfAborted();
    let outcome: TaskOutcome;
    try {
      if (this.closed) throw new Error('the build has ended');
      outcome = await this.threads.run({ task, job });
    } catch (error) {
      this.signal?.throwIfAborted();
      const message = `a worker thread failed: ${messageOf(error)}. Nothing was written. If memory ran out, lower --memory.`;
      throw new VrdfError('WORKER_FAILED', message, { cause: error });
    }
    if ('code' in outcome) throw new VrdfError(outcome.code, outcome.message);
    return outcome.result as Awaited<ReturnType<Tasks[Name]>>;
  }

  /** Replaces the threads: the only sure way to get their memory back at a known moment. */
  async renew(): Promise<void> {
    await this.stop();
    if (!this.closed) this.threads = this.start();
  }

  /** Stops the threads, whatever they are doing. Once it is settled, none of them writes a file. */
  async close(): Promise<void> {
    this.closed = true;
    await this.stop();
  }

  /** Piscina's second `destroy` does not wait for the threads that the first is ending. */
  private stop(): Promise<unknown> {
    this.stopped = Promise.all([this.stopped, this.threads.destroy()]);
    return this.stopped;
  }

  private start(): Piscina {
    const threads = new Piscina({
      filename: distFile('#vrdf/worker'),
      minThreads: this.size,
      maxThreads: this.size,
      // The host's flags, such as --input-type or a loader, are not meant for this file.
      execArgv: [],
      atomics: 'disabled',
    });
    // A thread that dies while idle is replaced; one that dies at work fails its task.
    threads.on('error', () => undefined);
    return threads;
  }
}
