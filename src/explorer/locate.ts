/** Finds out how the archive beside the page is best read: whole, or by ranges. */

import { probe } from '../remote/opening.js';
import { request } from '../remote/requests.js';
import { PUBLISHED_ARCHIVE } from './archive-name.js';
import type { ArchiveFile } from './protocol.js';

function download(response: Response, onProgress: (bytes: number) => void): Promise<Blob> {
  let received = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      onProgress((received += chunk.length));
      stream.enqueue(chunk);
    },
  });
  return new Response(response.body?.pipeThrough(counter)).blob();
}

export async function locateArchive(onProgress: (bytes: number) => void): Promise<ArchiveFile> {
  if (location.protocol === 'file:') {
    throw new Error(
      'a browser does not let a page on disk read the archive. Put this folder on a web server, or run vrdf serve.',
    );
  }
  const [name, url] = [PUBLISHED_ARCHIVE, new URL(PUBLISHED_ARCHIVE, location.href).href];
  const found = await probe(url);
  if (found && 'address' in found) return { name, ...found };
  const whole = (): Promise<Blob> =>
    request(
      url,
      // The cache may hold a part of the file from an earlier visit.
      (attempt) => [url, { cache: attempt === 0 ? 'no-cache' : 'reload' }],
      (response) => download(response, onProgress),
    );
  return { name, blob: await (found ? download(found, onProgress).catch(whole) : whole()) };
}
