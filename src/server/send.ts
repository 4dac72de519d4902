/** Writes a body, compressed if the client allows it. The fastest levels are used, as nothing is cached. */

import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import zlib from 'node:zlib';
import { preferred, vary } from './negotiation.js';

/** A shorter body fits in one packet anyway. */
const MIN_COMPRESSED_BYTES = 1024;
/** Up to this size, compressing at once costs less than handing the work to another thread. */
const AT_ONCE_BYTES = 2 ** 16;

/** A pipeline's listeners and ours together pass the 10 at which Node warns of a leak. */
const MAX_LISTENERS = 20;

interface Coder {
  whole(body: Uint8Array): Uint8Array;
  stream(): Transform;
}

const BROTLI = { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 1 } };
const DEFLATE = { level: 1 };
/** In our order of preference. */
const CODERS: Readonly<Record<string, Coder | undefined>> = {
  br: {
    whole: (body) => zlib.brotliCompressSync(body, BROTLI),
    stream: () => zlib.createBrotliCompress(BROTLI),
  },
  gzip: { whole: (body) => zlib.gzipSync(body, DEFLATE), stream: () => zlib.createGzip(DEFLATE) },
  deflate: {
    whole: (body) => zlib.deflateSync(body, DEFLATE),
    stream: () => zlib.createDeflate(DEFLATE),
  },
  identity: undefined,
};
const CODINGS = Object.keys(CODERS);

/** Names the coding in the response, if there is one. */
function chooseCoder(response: ServerResponse): Coder | undefined {
  const { method, headers } = response.req;
  if (method === 'HEAD') return undefined;
  const coding = preferred(headers['accept-encoding'] ?? '', CODINGS, false) ?? 'identity';
  if (coding !== 'identity') response.setHeader('Content-Encoding', coding);
  return CODERS[coding];
}

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Takes the next chunk only when the client has room for it, and stops when the client leaves. */
export async function pipeChunks(
  response: ServerResponse,
  chunks: Chunks,
  coder?: Coder,
): Promise<void> {
  if (response.req.method === 'HEAD') return void response.end();
  response.setMaxListeners(MAX_LISTENERS);
  try {
    await (coder ? pipeline(chunks, coder.stream(), response) : pipeline(chunks, response));
  } catch (error) {
    // If the client has left, there is nobody to tell.
    const { code = '' } = error as NodeJS.ErrnoException;
    if (!/^(ERR_STREAM_|ECONNRESET|EPIPE)/.test(code)) throw error;
  }
}

export function sendChunks(response: ServerResponse, chunks: Chunks): Promise<void> {
  vary(response, 'Accept-Encoding');
  return pipeChunks(response, chunks, chooseCoder(response));
}

export async function sendBody(response: ServerResponse, body: Uint8Array): Promise<void> {
  vary(response, 'Accept-Encoding');
  const coder = body.length >= MIN_COMPRESSED_BYTES ? chooseCoder(response) : undefined;
  if (coder && body.length > AT_ONCE_BYTES) return pipeChunks(response, [body], coder);
  const bytes = coder ? coder.whole(body) : body;
  response.setHeader('Content-Length', bytes.length).end(bytes);
}

/** Whether the client has the answer with this ETag already, and so should get the status 304. */
export function isFresh({ method, headers }: IncomingMessage, tag: string): boolean {
  const known = headers['if-none-match'];
  if (known === undefined || method === 'POST') return false;
  return known === '*' || known.includes(tag.replace(/^W\//, ''));
}
