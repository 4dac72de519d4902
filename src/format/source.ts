/** Tells a path from a URL, in Node. */

import { fileURLToPath } from 'node:url';
import type { Container } from './container.js';
import { fetchContainer } from './fetch.js';
import { crc32, readContainer } from './node-file.js';

/** A file of at least `lazyBytes` is read page by page, if it can be. */
export async function loadContainer(source: string | URL, lazyBytes: number): Promise<Container> {
  const address = String(source);
  if (/^file:/i.test(address)) return readContainer(fileURLToPath(address), lazyBytes);
  const remote = source instanceof URL || /^https?:\/\//i.test(address);
  return remote ? fetchContainer(source, crc32) : readContainer(address, lazyBytes);
}
