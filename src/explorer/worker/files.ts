/** Files with synchronous reads. The reader cannot wait for a promise, but a worker is allowed to block. */

import { PAGE_BYTES } from '../../../succinct/buffers/lazy.js';
import { VrdfError } from '../../common/vrdf-error.js';
import type { OpenFile } from '../../format/pages.js';

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export function blobFile(blob: Blob): OpenFile {
  return {
    size: blob.size,
    read(into, position) {
      const bytes = new FileReaderSync().readAsArrayBuffer(
        blob.slice(position, position + into.length),
      );
      into.set(new Uint8Array(bytes));
      return bytes.byteLength;
    },
    close: () => undefined,
  };
}

const LEAST_BYTES = 2 * PAGE_BYTES;
const MOST_BYTES = 2 ** 21;
/** How many fetched ranges are kept. A scan moves through several arrays side by side. */
const STRETCHES = 16;

interface FetchedRange {
  readonly start: number;
  readonly bytes: Uint8Array;
}

/**
 * Reads with range requests. A read that continues an earlier one fetches twice as much, so that a scan
 * needs few requests.
 */
export class RemoteFile implements OpenFile {
  /** Ordered from least to most recently used. */
  private readonly stretches: FetchedRange[] = [];
  private whole: FetchedRange | undefined;

  constructor(
    private readonly url: string,
    readonly size: number,
    private readonly onFetch: (bytes: number) => void,
  ) {}

  read(into: Uint8Array, position: number): number {
    const end = Math.min(this.size, position + into.length);
    for (let at = position; at < end; ) {
      const { start, bytes } = this.whole ?? this.stretchAt(at, end);
      const part = bytes.subarray(at - start, end - start);
      into.set(part, at - position);
      at += part.length;
    }
    return end - position;
  }

  close(): void {
    this.stretches.length = 0;
    this.whole = undefined;
  }

  private stretchAt(at: number, end: number): FetchedRange {
    const { stretches } = this;
    const take = (slack: number): FetchedRange | undefined => {
      const index = stretches.findIndex(
        ({ start, bytes }) => at >= start && at < start + bytes.length + slack,
      );
      return index < 0 ? undefined : stretches.splice(index, 1)[0];
    };
    const wanted = (): number => Math.max(end - at, LEAST_BYTES, 2 * (take(1)?.bytes.length ?? 0));
    const stretch =
      take(0) ?? this.fetch(at, Math.min(this.size, at + Math.min(MOST_BYTES, wanted())));
    if (stretches.push(stretch) > STRETCHES) stretches.shift();
    return stretch;
  }

  private fetch(start: number, end: number): FetchedRange {
    const request = new XMLHttpRequest();
    request.open('GET', this.url, false);
    request.responseType = 'arraybuffer';
    request.setRequestHeader('Range', `bytes=${start}-${end - 1}`);
    // Otherwise the browser joins the parts in its cache, and with a weak ETag then fetches the whole file.
    request.setRequestHeader('Cache-Control', 'no-cache');
    try {
      request.send();
    } catch {
      throw new VrdfError(
        'IO',
        'a part of the archive could not be fetched. Check the connection, and try again.',
      );
    }
    const { status } = request;
    if (status >= 400 && status !== 416) {
      throw new VrdfError(
        'IO',
        `a part of the archive could not be fetched: the host answered ${status}. Try again.`,
      );
    }
    // A host may ignore a range at any time, for example while its own cache is empty.
    if (status === 200 && request.response.byteLength === this.size) {
      this.onFetch(this.size);
      this.whole = { start: 0, bytes: new Uint8Array(request.response) };
      return this.whole;
    }
    if (
      request.getResponseHeader('Content-Range') !== `bytes ${start}-${end - 1}/${this.size}` ||
      request.response.byteLength !== end - start
    ) {
      throw new VrdfError(
        'IO',
        'the archive has changed since this page was loaded. Reload the page.',
      );
    }
    this.onFetch(end - start);
    return { start, bytes: new Uint8Array(request.response) };
  }
}
