/**
 * Sends the archive itself, whole or by ranges (RFC 9110). The bytes come from the open edition, never from
 * the path.
 */

import { pipeline } from 'node:stream/promises';
import { chunksOf } from './edition-file.js';
import type { Exchange } from './exchange.js';
import { Refusal } from './refusal.js';

const UNSATISFIABLE = -1;

export async function sendArchive({ request, response, edition }: Exchange): Promise<void> {
  const { file, fingerprint, modified } = edition;
  if (edition.isOverwritten()) {
    throw new Refusal(503, 'the archive is being replaced. Try again soon.');
  }
  const validators = { ETag: `"${fingerprint}"`, 'Last-Modified': modified.toUTCString() };
  response
    .set({ ...validators, 'Cache-Control': 'no-cache, no-transform', 'Accept-Ranges': 'bytes' })
    .type('application/octet-stream');
  if (request.fresh) return void response.status(304).end();
  const [expected, condition] = ['If-Match', 'If-Range'].map((name) => request.get(name));
  if (expected !== undefined && expected !== '*' && !expected.includes(validators.ETag)) {
    throw new Refusal(412, 'the archive has changed. Fetch it again from its start.');
  }
  const isCurrent = condition === undefined || Object.values(validators).includes(condition);
  const ranges = isCurrent ? request.range(file.size, { combine: true }) : undefined;
  if (ranges === UNSATISFIABLE) {
    response.set('Content-Range', `bytes */${file.size}`);
    throw new Refusal(416, `the archive has ${file.size} bytes. Send a Range within them.`);
  }
  const range =
    typeof ranges === 'object' && ranges.type === 'bytes' && ranges.length === 1
      ? ranges[0]
      : undefined;
  const { start, end } = range ?? { start: 0, end: file.size - 1 };
  if (range) response.status(206).set('Content-Range', `bytes ${start}-${end}/${file.size}`);
  response.set('Content-Length', String(end + 1 - start));
  if (request.method === 'HEAD') return void response.end();
  // The pipeline fails if the client disconnects, and then there is nobody to tell.
  await pipeline(chunksOf(file, start, end + 1), response).catch(() => undefined);
}
