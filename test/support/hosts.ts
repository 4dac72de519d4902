/** A static host with weak ETags and a long cache time, as content delivery networks have. */

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import express from 'express';

/** It compresses the answers for which `gzips` holds, and honours only so many `ranges`. */
export async function awkwardHost(
  folder,
  { gzips = () => false, ranges = Number.POSITIVE_INFINITY },
) {
  const sent = { bytes: 0 };
  let rangesLeft = ranges;
  const app = express().get('/{:name}', (request, response) => {
    const name = request.params.name ?? 'index.html';
    const plain = readFileSync(join(folder, name));
    const whole = gzips(request) ? gzipSync(plain, { level: 1 }) : plain;
    response.type(extname(name)).set({
      ETag: 'W/"a"',
      'Last-Modified': new Date(0).toUTCString(),
      'Cache-Control': 'max-age=600',
      Vary: 'Accept-Encoding',
      ...(whole !== plain && { 'Content-Encoding': 'gzip' }),
    });
    if (request.fresh) return response.status(304).end();
    // No If-Range matches a weak ETag.
    const [range] = (!request.get('If-Range') && request.range(whole.length)) || [];
    let body = whole;
    if (range && rangesLeft-- > 0) {
      response
        .status(206)
        .set('Content-Range', `bytes ${range.start}-${range.end}/${whole.length}`);
      body = whole.subarray(range.start, range.end + 1);
    }
    sent.bytes += body.length;
    response.end(body);
  });
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    sent,
    close: () => server.close().closeAllConnections(),
  };
}
