import { setImmediate } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import { messageOf, VrdfError } from '../../common/errors.js';
import { distFile } from '../../system/dist-file.js';
import type { TaskOutcome, TaskRequest, Tasks } from './worker.js';

/**
 * Runs the tasks of `worker.ts`. Starting threads takes several times as long as a tiny build, so
 * the tasks run on the calling thread until `useThreads` is called.
 */
export class Pool {
  /** The class, once threads are wanted. */
  private loading: Promise<typeof Piscina> | undefined;
  private threads: Piscina | undefined;
  private readonly inlineTasks = new Set<Promise<unknown>>();
  /** Piscina would start new threads for a task that comes after the end. */
  private closed = false;
  private stopped: Promise<unknown> | undefined;

  constructor(
    readonly size: number,
    private readonly signal: AbortSignal | undefined,
  ) {}

  get hasThreads(): boolean {
    return this.loading !== undefined;
  }

  useThreads(): void {
    this.loading ??= import('piscina').then((module) => module.Piscina);
  }

  async run<Name extends keyof Tasks>(
    task: Name,
    job: Parameters<Tasks[Name]>[0],
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    this.signal?.throwIfAborted();
    let outcome: TaskOutcome;
    try {
      const request = { task, job } as TaskRequest;
      outcome = await (this.loading
        ? this.onThread(await this.loading, request)
        : this.inline(request));
    } catch (error) {
      this.signal?.throwIfAborted();
      const message = `a worker thread failed: ${messageOf(error)}. Nothing was written. If memory ran out, lower --memory.`;
      throw new VrdfError('WORKER_FAILED', message, { cause: error });
    }
    if ('code' in outcome) throw new VrdfError(outcome.code, outcome.message);
    return outcome.result as Awaited<ReturnType<Tasks[Name]>>;
  }

  /** Ends the threads, which is the only sure way to get their memory back. The next task starts new ones. */
  async renew(): Promise<void> {
    // Piscina's second `destroy` does not wait for the threads that the first is ending.
    this.stopped = Promise.allSettled([this.stopped, this.threads?.destroy(), ...this.inlineTasks]);
    this.threads = undefined;
    await this.stopped;
  }

  /** Stops the threads, whatever they are doing. Once it is settled, no task writes a file. */
  close(): Promise<void> {
    this.closed = true;
    return this.renew();
  }

  private checkOpen(): void {
    if (this.closed) throw new Error('the build has ended');
  }

  private async inline(request: TaskRequest): Promise<TaskOutcome> {
    // The pause lets the program's timers and signal handlers run between two tasks.
    const [{ default: runTask }] = await Promise.all([import('./worker.js'), setImmediate()]);
    this.checkOpen();
    // The copy keeps a task from changing what it is given, as a thread cannot either.
    const running = runTask(structuredClone(request));
    this.inlineTasks.add(running);
    return running.finally(() => this.inlineTasks.delete(running));
  }

  private onThread(Threads: typeof Piscina, request: TaskRequest): Promise<TaskOutcome> {
    this.checkOpen();
    if (!this.threads) {
      this.threads = new Threads({
        filename: distFile('#vrdf/worker'),
        minThreads: this.size,
        maxThreads: this.size,
        // The host's flags, such as --input-type or a loader, are not meant for this file.
        execArgv: [],
        atomics: 'disabled',
      });
      // A thread that dies while idle is replaced; one that dies at work fails its task.
      this.threads.on('error', () => undefined);
    }
    return this.threads.run(request);
  }
}
