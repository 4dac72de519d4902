/** Reads the body of a POST, which may be compressed. */

import type { IncomingMessage } from 'node:http';
import { brotliDecompressSync, gunzipSync, inflateSync } from 'node:zlib';
import { quote } from '../common/errors.js';
import { formatBytes } from '../common/units.js';
import { Refusal } from './refusal.js';

const MAX_BODY_BYTES = 2 ** 20;
const DECODERS = new Map([
  ['gzip', gunzipSync],
  ['deflate', inflateSync],
  ['br', brotliDecompressSync],
]);

function tooLarge(): Refusal {
  return new Refusal(
    413,
    `the body is larger than the limit of ${formatBytes(MAX_BODY_BYTES)}. Send a shorter query.`,
  );
}

/** A body that is too large is read to its end and dropped, or the client might miss the refusal. */
async function bytesOf(request: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of request as AsyncIterable<Buffer>) {
      length += chunk.length;
      if (length <= MAX_BODY_BYTES) chunks.push(chunk);
    }
  } catch {
    throw new Refusal(400, 'the body is cut short. Send it again.');
  }
  if (length > MAX_BODY_BYTES) throw tooLarge();
  return Buffer.concat(chunks);
}

export async function bodyOf(request: IncomingMessage): Promise<Buffer> {
  const bytes = await bytesOf(request);
  const coding = request.headers['content-encoding']?.toLowerCase() || 'identity';
  if (coding === 'identity') return bytes;
  const decode = DECODERS.get(coding);
  if (!decode) {
    throw new Refusal(
      415,
      `Content-Encoding cannot be ${quote(coding)}. Use gzip, deflate, br or none.`,
    );
  }
  try {
    return decode(bytes, { maxOutputLength: MAX_BODY_BYTES });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') throw tooLarge();
    throw new Refusal(400, `the body is not valid ${coding}. Check its Content-Encoding.`);
  }
}
