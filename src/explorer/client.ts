/** The page's side of the worker. */
import type { ArchiveFile, ReplyTo, Topic, WorkerMessage, WorkerRequest } from './protocol.js';
import type { Questions } from './worker/questions.js';

export class ArchiveClient {
  private worker: Worker | undefined;
  private abandon: (() => void) | undefined;

  constructor(
    private readonly file: ArchiveFile,
    private readonly onProgress: (bytes: number) => void,
  ) {}

  /** Only one question runs at a time. A new one cancels the one before. */
  ask<Name extends Topic>(
    topic: Name,
    ...details: Parameters<Questions[Name]>
  ): Promise<ReplyTo<Name>> {
    this.cancel();
    const worker = (this.worker ??= new Worker('worker.js', { type: 'module' }));
    return new Promise((resolve, reject) => {
      this.abandon = () =>
        reject(new Error('stopped before the end. Reload the page to try again.'));
      worker.onerror = ({ message = 'worker.js could not be loaded' }) => {
        reject(new Error(`the reader failed: ${message}. Reload the page.`));
        this.cancel();
      };
      worker.onmessage = ({ data: told }: MessageEvent<WorkerMessage>) => {
        if ('fetched' in told) return this.onProgress(told.fetched);
        this.abandon = undefined;
        if ('answer' in told) resolve(JSON.parse(told.answer));
        else reject(new Error(told.fault));
      };
      worker.postMessage({ file: this.file, topic, details } satisfies WorkerRequest);
    });
  }

  /** A busy worker cannot receive messages, so it is terminated. The next question starts a new one. */
  cancel(): void {
    if (this.abandon) this.close();
  }

  close(): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.abandon?.();
    this.worker = this.abandon = undefined;
  }
}
