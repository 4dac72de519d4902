/** The entry point for browsers: only the reader, which needs nothing from Node. */

import { Archive } from './api/archive.js';
import type { ArchiveLocation, OpenOptions } from './api/open-options.js';
import { containerOfBytes, fetchContainer } from './format/fetch.js';
import { crc32 } from './format/portable-crc.js';
import { Store } from './query/store.js';
import { onBranch } from './query/views.js';
import { BrowserStream } from './rdfjs/browser-stream.js';
import type { QuadStream } from './rdfjs/source.js';

export * from './api/reader-exports.js';

/** Reads an archive from a URL or from bytes, and checks its checksums. */
export function openArchive(
  source: ArchiveLocation,
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- `paths.map(openArchive)` must compile
  options: OpenOptions | undefined,
): Promise<Archive>;

export function openArchive(source: ArchiveLocation): Promise<Archive>;
export async function openArchive(source: ArchiveLocation): Promise<Archive> {
  const isAddress = typeof source === 'string' || source instanceof URL;
  const container = isAddress
    ? await fetchContainer(source, crc32)
    : containerOfBytes(source, crc32);
  // RDF/JS declares its streams as Node's event emitters, but uses only some of their methods.
  return new Archive(
    onBranch(new Store(container).prepared()),
    (quads) => new BrowserStream(quads) as unknown as QuadStream,
  );
}
