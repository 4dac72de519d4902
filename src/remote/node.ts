/** Opens an archive at a URL in Node, and reads it by ranges if the host allows that. */

import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { crc32 } from 'node:zlib';
import { VrdfError } from '../common/errors.js';
import { Container } from '../format/container.js';
import type { ByteRange } from '../format/signposts.js';
import { Store } from '../query/store.js';
import { distFile } from '../system/dist-file.js';
import type { FetchJob, FetchReply } from './fetch-worker.js';
import { commonRanges, layerRanges, probe, type Start } from './opening.js';
import { RemoteFile } from './remote-file.js';
import { RemoteStore, remoteContainer } from './remote-store.js';
import { fetchRanges, type Piece, request } from './requests.js';

/** The thread's first request may take this long, and ten times as long as one from here. */
const TRIAL_MILLISECONDS = 2000;
/** The thread gives up on a request long before this. So only a thread that has died takes as long. */
const LAST_MILLISECONDS = 3_600_000;

/** Ends the threads of archives that were dropped without `close`. */
const UNCLOSED = new FinalizationRegistry<Worker>((worker) => void worker.terminate());

/** Queries are synchronous, so a thread fetches for them. */
class Fetcher {
  private readonly done = new Int32Array(new SharedArrayBuffer(4));
  private readonly channel = new MessageChannel();
  private readonly worker: Worker;

  constructor() {
    const { port2: port } = this.channel;
    this.worker = new Worker(distFile('#vrdf/fetch-worker'), {
      workerData: { port, done: this.done },
      transferList: [port],
      execArgv: [],
    });
    this.worker.on('error', () => undefined).unref();
    UNCLOSED.register(this, this.worker);
  }

  fetch(job: FetchJob, milliseconds: number): Piece[] {
    const { port1: port } = this.channel;
    Atomics.store(this.done, 0, 0);
    port.postMessage(job);
    Atomics.wait(this.done, 0, 0, milliseconds);
    const reply: FetchReply | undefined = receiveMessageOnPort(port)?.message;
    if (reply && 'pieces' in reply) return reply.pieces;
    throw new VrdfError(
      'IO',
      reply?.fault ?? `${job.address.url} could not be fetched: no answer came. Open it again.`,
    );
  }

  close(): void {
    void this.worker.terminate();
  }
}

/** Undefined if no thread can fetch: the host may run in this thread, or need a `fetch` that only this thread has. */
async function openByRanges(start: Start, roundTrip: number): Promise<Store | undefined> {
  const { address } = start;
  let fetcher: Fetcher;
  try {
    fetcher = new Fetcher();
  } catch {
    return undefined;
  }
  const fetchNow = (ranges: readonly ByteRange[]): void => {
    const started = performance.now();
    file.take(fetcher.fetch({ address, ranges }, LAST_MILLISECONDS), performance.now() - started);
  };
  const file: RemoteFile = new RemoteFile(address, fetchNow, () => fetcher.close());
  try {
    file.take([start.first], 0);
    file.take(await fetchRanges(address, file.requestsFor(commonRanges(start))), 0);
    const [container, signposts] = remoteContainer(file, address.url, crc32);
    const layers = fetchRanges(address, file.requestsFor(layerRanges(container, signposts)));
    const [pieces, works] = await Promise.all([
      layers,
      canFetch(() =>
        fetcher.fetch({ address, ranges: [[0, 1]] }, TRIAL_MILLISECONDS + 10 * roundTrip),
      ),
    ]);
    file.take(pieces, 0);
    if (works) return new RemoteStore(container, file, signposts);
  } catch (error) {
    file.close();
    throw error;
  }
  file.close();
  return undefined;
}

/** It blocks this thread, so it first lets the requests from here go out. */
async function canFetch(trial: () => void): Promise<boolean> {
  await new Promise((resolve) => setTimeout(resolve, 5));
  try {
    trial();
    return true;
  } catch {
    return false;
  }
}

export async function openRemote(url: string): Promise<Store> {
  const started = performance.now();
  const found = await probe(url);
  const store =
    found && 'address' in found
      ? await openByRanges(found, performance.now() - started)
      : undefined;
  if (store) return store;
  const download = (): Promise<ArrayBuffer> =>
    request(
      url,
      () => [url, {}],
      (response) => response.arrayBuffer(),
    );
  const bytes = await (found instanceof Response
    ? found.arrayBuffer().catch(download)
    : download());
  return new Store(
    new Container(url, { buffer: bytes, byteOffset: 0, byteLength: bytes.byteLength }, crc32),
  );
}
