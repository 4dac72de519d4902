/** The page's side of the worker. */

import { askConsent } from './consent.js';
import {
  type ArchiveFile,
  CANCEL,
  type DetailsOf,
  type ReplyTo,
  type Topic,
  type WorkerMessage,
  type WorkerRequest,
} from './protocol.js';

/** A cancelled question gets this long to end, so that the worker can keep what it has read. */
const GRACE_MILLISECONDS = 700;

interface Asked extends Pick<WorkerRequest, 'branch' | 'topic' | 'details'> {
  readonly resolve: (answer: never) => void;
  readonly reject: (error: Error) => void;
}

const newWorker = (): Worker => new Worker('worker.js', { type: 'module' });

/** The first worker loads while the page finds the archive. One that fails is replaced, so its fault shows. */
let early = location.protocol === 'file:' ? undefined : newWorker();
early?.addEventListener('error', () => (early = undefined));

export class ArchiveClient {
  /** The branch that later questions are about. It is the main one by default. */
  branch: string | undefined;
  private worker: Worker | undefined;
  /** The worker answers one question at a time, the first. */
  private readonly queue: Asked[] = [];
  private isBusy = false;
  private mayFetchAll = false;
  /** While the worker is busy with a cancelled question: the timer that ends it. */
  private grace: ReturnType<typeof setTimeout> | undefined;
  private withdrawConsent: (() => void) | undefined;

  constructor(
    private readonly file: ArchiveFile,
    private readonly onProgress: (bytes: number) => void,
  ) {}

  ask<Name extends Topic>(topic: Name, ...details: DetailsOf<Name>): Promise<ReplyTo<Name>> {
    return new Promise((resolve, reject) => {
      this.queue.push({ branch: this.branch, topic, details, resolve, reject });
      this.sendNext();
    });
  }

  /** Ends all open questions. */
  cancel(cause = 'stopped before the end. Reload the page to try again.'): void {
    for (const { reject } of this.queue.splice(0)) reject(new Error(cause));
    this.withdrawConsent?.();
    this.withdrawConsent = undefined;
    if (!this.isBusy) return;
    this.worker?.postMessage(CANCEL);
    // A worker that is computing cannot receive messages. The next question starts a new one.
    this.grace ??= setTimeout(() => this.endWorker(), GRACE_MILLISECONDS);
  }

  close(): void {
    this.cancel();
    this.endWorker();
  }

  private endWorker(): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.goOn();
  }

  private goOn(): void {
    clearTimeout(this.grace);
    this.grace = undefined;
    this.isBusy = false;
    this.sendNext();
  }

  private sendNext(): void {
    if (this.isBusy || this.withdrawConsent || this.queue.length === 0) return;
    const { file, mayFetchAll } = this;
    const [{ branch, topic, details }] = this.queue;
    this.isBusy = true;
    this.worker ??= this.startWorker();
    this.worker.postMessage({ file, branch, mayFetchAll, topic, details } satisfies WorkerRequest);
  }

  private startWorker(): Worker {
    const worker = early ?? newWorker();
    early = undefined;
    worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) => this.receive(data);
    worker.onerror = ({ message = 'worker.js could not be loaded' }) => {
      this.cancel(`the reader failed: ${message}. Reload the page.`);
      this.endWorker();
    };
    return worker;
  }

  private receive(told: WorkerMessage): void {
    if ('fetched' in told) return this.onProgress(told.fetched);
    if (this.grace !== undefined) return this.goOn();
    if ('answer' in told) this.queue.shift()?.resolve(JSON.parse(told.answer) as never);
    else if ('fault' in told) this.queue.shift()?.reject(new Error(told.fault));
    else {
      this.withdrawConsent = askConsent(told.missingBytes, () => {
        this.mayFetchAll = true;
        this.withdrawConsent = undefined;
        this.sendNext();
      });
    }
    this.goOn();
  }
}
