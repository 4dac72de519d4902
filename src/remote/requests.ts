/** Range requests, in Node and in a browser. */

import { PAGE_BYTES } from '../../succinct/buffers/lazy.js';
import { messageOf, VrdfError } from '../common/errors.js';
import type { ByteRange } from '../format/signposts.js';

/** The pauses before the further tries of a request, in milliseconds. */
const PAUSES = [200, 800, 2000];
const LONGEST_PAUSE = 10_000;
/** A request is given up after this long, and a millisecond more for every 50 bytes. */
const PATIENCE = 20_000;
const AT_ONCE = 32;

export interface RemoteAddress {
  /** As the user gave it. */
  readonly url: string;
  /** Where that led, which saves a round trip. A signed address may expire, so a further try uses `url`. */
  readonly target: string;
  readonly size: number;
}

/** Bytes of the file. It is the whole file, if the host ignored the range. */
export interface Piece {
  readonly start: number;
  readonly bytes: Uint8Array;
  /** What the host says to tell this file from another, if anything. */
  readonly stamp: string | null;
}

export function replaced(url: string): VrdfError {
  return new VrdfError('IO', `${url} has been replaced since it was opened. Open it again.`);
}

export function headersFor([start, end]: ByteRange): Record<string, string> {
  return { Range: `bytes=${start}-${end - 1}` };
}

/** `header` reads a header of the response. */
export function pieceOf(
  { url, size }: RemoteAddress,
  [start, end]: ByteRange,
  status: number,
  header: (name: string) => string | null,
  bytes: Uint8Array,
): Piece {
  const stamp = header('ETag')?.replace(/^W\//, '') ?? header('Last-Modified');
  // A host may ignore a range at any time, for example while its own cache is empty.
  if (status === 200 && bytes.length === size) return { start: 0, bytes, stamp };
  const isAsked = header('Content-Range') === `bytes ${start}-${start + bytes.length - 1}/${size}`;
  // A host may send less than was asked for. Then only whole pages are kept.
  const kept =
    bytes.length === end - start ? bytes.length : bytes.length - (bytes.length % PAGE_BYTES);
  if (status === 206 && isAsked && kept > 0) {
    return { start, bytes: bytes.subarray(0, kept), stamp };
  }
  throw replaced(url);
}

/**
 * Tries again after a fault that may pass. `read` gets any response that is no error, or has the status 416.
 * `instead` gives the result if a second try brings no response that can be read.
 */
export async function request<Result>(
  url: string,
  init: (attempt: number) => [target: string, RequestInit],
  read: (response: Response) => Promise<Result>,
  instead?: () => Result,
): Promise<Result> {
  for (let attempt = 0; ; attempt++) {
    let pause = PAUSES.at(attempt);
    let cause: unknown;
    try {
      const [target, options] = init(attempt);
      const response = await fetch(target, options);
      const { ok, status } = response;
      if (ok || status === 416) return await read(response);
      await response.body?.cancel();
      const mayPass = status >= 500 || status === 408 || status === 429 || target !== url;
      const asked = Math.min(
        LONGEST_PAUSE,
        1000 * Number(response.headers.get('Retry-After')) || 0,
      );
      pause = mayPass && pause ? Math.max(pause, asked) : undefined;
      cause = new Error(`the server answered ${status}`);
    } catch (error) {
      if (error instanceof VrdfError) throw error;
      if (instead && attempt > 0) return instead();
      cause = error;
    }
    if (pause === undefined) {
      // Node says only "fetch failed", and gives the reason as the cause.
      const message = `${url} could not be fetched: ${messageOf((cause as Error).cause ?? cause)}. Check the address and the connection.`;
      throw new VrdfError('IO', message.replace(/(?<=:\/\/)[^/\s]*@/g, '…@'), { cause });
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

export function patienceFor([start, end]: ByteRange): number {
  return Math.ceil(PATIENCE + (end - start) / 50);
}

/** A browser must not cache a part: it would later complete it with compressed bytes, or with the whole file. */
export function rangeOptions(range: ByteRange): RequestInit {
  const signal = AbortSignal.timeout(patienceFor(range));
  return { headers: headersFor(range), cache: 'no-store', signal } as RequestInit;
}

function fetchRange(
  address: RemoteAddress,
  range: ByteRange,
  isWhole: () => boolean,
): Promise<Piece | undefined> {
  const { url, target } = address;
  return request(
    url,
    (attempt) => [attempt === 0 ? target : url, rangeOptions(range)],
    async (response) => {
      if (response.status === 200 && isWhole()) return void (await response.body?.cancel());
      // The whole file needs more time than was allowed for the range.
      const own =
        response.status === 200 ? (await response.body?.cancel(), await fetch(url)) : response;
      if (!own.ok && own.status !== 416) throw new Error(`the server answered ${own.status}`);
      return pieceOf(
        address,
        range,
        own.status,
        (name) => own.headers.get(name),
        new Uint8Array(await own.arrayBuffer()),
      );
    },
  );
}

/** Fetches the ranges side by side. If the host ignores them, it fetches the whole file once. */
export async function fetchRanges(
  address: RemoteAddress,
  ranges: readonly ByteRange[],
): Promise<Piece[]> {
  const [left, pieces] = [[...ranges], [] as Piece[]];
  let taker: ByteRange | undefined;
  const work = async (): Promise<void> => {
    for (let range = left.shift(); range && !taker; range = left.shift()) {
      const own = range;
      const piece = await fetchRange(address, own, () => (taker ??= own) !== own).catch(
        (error: unknown) => {
          left.length = 0;
          throw error;
        },
      );
      if (!piece) continue;
      pieces.push(piece);
      const reached = piece.start + piece.bytes.length;
      if (reached < own[1]) left.push([reached, own[1]]);
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return pieces;
}
