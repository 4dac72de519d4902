/** Finds out how the archive beside the page is best read: whole, or by ranges. */
import { PUBLISHED_ARCHIVE } from './archive-name.js';
import type { ArchiveFile } from './protocol.js';

/** Up to this size, one download is quicker than the many requests of a few views. */
const WHOLE_BYTES = 2 ** 23;

async function get(url: string, headers: Record<string, string> = {}): Promise<Response> {
  if (location.protocol === 'file:') {
    throw new Error(
      'a browser does not let a page on disk read the archive. Put this folder on a web server, or run vrdf serve.',
    );
  }
  const response = await fetch(url, { headers, cache: 'no-cache' });
  if (!response.ok) {
    throw new Error(
      `${PUBLISHED_ARCHIVE} could not be fetched: the host answered ${response.status}. It must lie beside this page.`,
    );
  }
  return response;
}

export async function locateArchive(onProgress: (bytes: number) => void): Promise<ArchiveFile> {
  const [name, url] = [PUBLISHED_ARCHIVE, new URL(PUBLISHED_ARCHIVE, location.href).href];
  let response = await get(url, { Range: 'bytes=0-0' });
  if (response.status === 206) {
    const size = Number(/\/(\d+)$/.exec(response.headers.get('Content-Range') ?? '')?.[1]);
    // A host that compresses on the fly counts its ranges in other bytes.
    if (
      size > WHOLE_BYTES &&
      (response.headers.get('Content-Encoding') ?? 'identity') === 'identity'
    ) {
      return { name, url, size };
    }
    response = await get(url);
  }
  let received = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      onProgress((received += chunk.length));
      stream.enqueue(chunk);
    },
  });
  return { name, blob: await new Response(response.body?.pipeThrough(counter)).blob() };
}
