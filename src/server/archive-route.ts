/**
 * Sends the archive itself, whole or by ranges (RFC 9110). The bytes come from the open edition, never from
 * the path.
 */

import { rangesIn } from './byte-ranges.js';
import { chunksOf } from './edition-file.js';
import type { Exchange } from './exchange.js';
import { beingReplaced, Refusal } from './refusal.js';
import { isFresh, pipeChunks } from './send.js';

export async function sendArchive({ request, response, edition }: Exchange): Promise<void> {
  const { file, fingerprint, modified } = edition;
  if (edition.isOverwritten()) throw beingReplaced();
  const { headers } = request;
  const [tag, date] = [`"${fingerprint}"`, modified.toUTCString()];
  response
    .setHeader('ETag', tag)
    .setHeader('Last-Modified', date)
    .setHeader('Cache-Control', 'no-cache, no-transform')
    .setHeader('Accept-Ranges', 'bytes')
    .setHeader('Content-Type', 'application/octet-stream');
  const isKnown = headers['if-none-match']
    ? isFresh(request, tag)
    : Date.parse(date) <= Date.parse(headers['if-modified-since'] ?? '');
  if (isKnown) return void response.writeHead(304).end();
  const { 'if-match': expected = '*', 'if-range': condition = tag, range: wanted = '' } = headers;
  if (expected !== '*' && !expected.includes(tag)) {
    throw new Refusal(412, 'the archive has changed. Fetch it again from its start.');
  }
  const ranges = condition === tag || condition === date ? rangesIn(wanted, file.size) : undefined;
  if (ranges?.length === 0) {
    response.setHeader('Content-Range', `bytes */${file.size}`);
    throw new Refusal(416, `the archive has ${file.size} bytes. Send a Range within them.`);
  }
  const range = ranges?.length === 1 ? ranges[0] : undefined;
  const { first, last } = range ?? { first: 0, last: file.size - 1 };
  if (range) response.setHeader('Content-Range', `bytes ${first}-${last}/${file.size}`);
  response.writeHead(range ? 206 : 200, { 'Content-Length': last + 1 - first });
  await pipeChunks(response, chunksOf(file, first, last + 1));
}
