/**
 * Reads an archive by ranges in a browser's worker. That can block for only one request at a time. So to
 * fetch several side by side, a question is broken off, and asked again once they are there.
 */

import { VrdfError } from '../../common/vrdf-error.js';
import { crc32 } from '../../format/portable-crc.js';
import type { ByteRange } from '../../format/signposts.js';
import { commonRanges, layerRanges, type Start } from '../../remote/opening.js';
import { RemoteFile } from '../../remote/remote-file.js';
import { RemoteStore, remoteContainer } from '../../remote/remote-store.js';
import {
  fetchRanges,
  headersFor,
  type Piece,
  patienceFor,
  pieceOf,
} from '../../remote/requests.js';
import { inFewWaves } from '../../remote/waves.js';

/** The rest of a file is fetched without asking if it is at most this large. */
const UNASKED_REST_BYTES = 2 ** 25;
/** If it is larger, a question may fetch this much, and wait this long, before the user is asked. */
const UNASKED_BYTES = 2 ** 23;
const UNASKED_MILLISECONDS = 6000;

/** Thrown for a question that needs the user's consent. */
export class TooCostly extends Error {
  constructor(readonly missingBytes: number) {
    super();
  }
}

function sizeOf(ranges: readonly ByteRange[]): number {
  return ranges.reduce((sum, [start, end]) => sum + end - start, 0);
}

export class Network {
  /** Set to end the question at hand at its next pause. */
  isCancelled = false;
  private readonly file: RemoteFile;
  private mayFetchAll = false;
  /** What the question at hand has cost. */
  private bytes = 0;
  private waited = 0;
  /** When its present run would have started if it had never waited. */
  private runStart = 0;
  private roundTrip = Number.POSITIVE_INFINITY;
  /** The ranges for which it was broken off. */
  private wanted: readonly ByteRange[] | undefined;

  constructor(
    private readonly start: Start,
    private readonly onProgress: (bytes: number) => void,
  ) {
    this.file = new RemoteFile(start.address, (ranges) => this.fetchNow(ranges));
    this.file.mostRest = UNASKED_REST_BYTES;
    this.file.take([start.first], 0);
  }

  async open(name: string): Promise<RemoteStore> {
    const { file } = this;
    await this.fetchLater(file.requestsFor(commonRanges(this.start, ['authors'])));
    const [container, signposts] = await this.run(() => remoteContainer(file, name, crc32));
    await this.fetchLater(file.requestsFor(layerRanges(container, signposts)));
    return this.run(() => new RemoteStore(container, file, signposts));
  }

  allowAll(): void {
    this.mayFetchAll = true;
    this.file.mostRest = this.file.size;
  }

  /** `question` may be run several times. */
  async run<Answer>(question: () => Answer): Promise<Awaited<Answer>> {
    this.bytes = this.waited = 0;
    for (;;) {
      this.wanted = undefined;
      this.runStart = performance.now();
      try {
        const answer = await question();
        if (!this.wanted) return answer;
      } catch (error) {
        if (!this.wanted) throw error;
      }
      if (this.isTooCostly(this.wanted)) throw new TooCostly(this.file.missingBytes);
      await this.fetchLater(this.wanted);
      if (this.isCancelled) throw new Error('cancelled');
    }
  }

  private isTooCostly(ranges: readonly ByteRange[]): boolean {
    if (this.mayFetchAll || this.file.missingBytes <= UNASKED_REST_BYTES) return false;
    return this.bytes + sizeOf(ranges) > UNASKED_BYTES || this.waited > UNASKED_MILLISECONDS;
  }

  /** Blocks if that takes less time than running the question again. */
  private fetchNow(ranges: readonly ByteRange[]): void {
    const rerun = performance.now() - this.runStart;
    const blocks = ranges.length === 1 || rerun > (ranges.length - 1) * this.roundTrip;
    if (blocks && !this.isTooCostly(ranges) && ranges.every((range) => this.request(range))) return;
    this.wanted = ranges;
    throw new VrdfError('IO', 'the question waits for a part of the archive.');
  }

  private async fetchLater(ranges: readonly ByteRange[]): Promise<void> {
    const started = performance.now();
    if (ranges.length > 0) {
      this.take(await fetchRanges(this.start.address, inFewWaves(ranges)), started);
    }
  }

  /** After any fault, it leaves the range to `fetchRanges`, which tries again and explains. */
  private request(range: ByteRange): boolean {
    const { address } = this.start;
    const started = performance.now();
    const request = new XMLHttpRequest();
    request.open('GET', address.target, false);
    request.responseType = 'arraybuffer';
    request.timeout = patienceFor(range);
    request.setRequestHeader('Range', headersFor(range).Range);
    // Otherwise the browser joins the parts in its cache, and with a weak ETag then fetches the whole file.
    request.setRequestHeader('Cache-Control', 'no-cache');
    try {
      request.send();
      const header = (name: string): string | null => request.getResponseHeader(name);
      const piece = pieceOf(
        address,
        range,
        request.status,
        header,
        new Uint8Array(request.response),
      );
      this.take([piece], started);
      return piece.start + piece.bytes.length >= range[1];
    } catch {
      return false;
    }
  }

  private take(pieces: readonly Piece[], started: number): void {
    const milliseconds = performance.now() - started;
    this.file.take(pieces, milliseconds);
    this.waited += milliseconds;
    this.runStart += milliseconds;
    this.roundTrip = Math.min(this.roundTrip, milliseconds);
    for (const { bytes } of pieces) this.bytes += bytes.length;
    this.onProgress(this.bytes);
  }
}
