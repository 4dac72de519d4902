/** Finds out how the archive beside the page is best read: whole, or by ranges. */
import { HEADER_BYTES, statedSizeOf } from '../format/header.js';
import { PUBLISHED_ARCHIVE } from './archive-name.js';
import type { ArchiveFile } from './protocol.js';

/** Up to this size, one download is quicker than the many requests of a few views. */
const WHOLE_BYTES = 2 ** 23;

/**
 * Requests the file's header as a range. Returns the file's size if range requests work, or the response if
 * the host sends the whole file instead.
 *
 * A host that compresses may count its ranges in compressed bytes, which a browser fails to decode. The
 * browser must not cache the partial response either, because it would later complete it with compressed
 * bytes, or with a whole file.
 */
async function tryRange(url: string): Promise<number | Response | undefined> {
  try {
    const response = await fetch(url, {
      headers: { Range: `bytes=0-${HEADER_BYTES - 1}` },
      cache: 'no-store',
    });
    if (response.status === 200) return response;
    const size = Number(/\/(\d+)$/.exec(response.headers.get('Content-Range') ?? '')?.[1]);
    const header = new Uint8Array(await response.arrayBuffer());
    return response.status === 206 && statedSizeOf(header) === size ? size : undefined;
  } catch {
    return undefined;
  }
}

async function download(response: Response, onProgress: (bytes: number) => void): Promise<Blob> {
  if (!response.ok) {
    throw new Error(
      `${PUBLISHED_ARCHIVE} could not be fetched: the host answered ${response.status}. It must lie beside this page.`,
    );
  }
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
  const found = await tryRange(url);
  if (typeof found === 'number' && found > WHOLE_BYTES) return { name, url, size: found };
  const whole = async (cache: RequestCache): Promise<Blob> =>
    download(await fetch(url, { cache }), onProgress);
  const blob = found instanceof Response ? download(found, onProgress) : whole('no-cache');
  // The cache may hold a part of the file from an earlier visit.
  return { name, blob: await blob.catch(() => whole('reload')) };
}
