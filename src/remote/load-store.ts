/** Opens a path or a URL, in Node. */

import { fileURLToPath } from 'node:url';
import { fetchContainer } from '../format/fetch.js';
import { crc32, NEVER_LAZY, readContainer } from '../format/node-file.js';
import { Store } from '../query/store.js';

/** A file of at least `lazyBytes` is read page by page, if it can be. So is a large one at a URL, unless that is NEVER_LAZY. */
export async function loadStore(source: string | URL, lazyBytes: number): Promise<Store> {
  const address = String(source);
  if (/^file:/i.test(address)) return new Store(readContainer(fileURLToPath(address), lazyBytes));
  const isWeb = /^https?:\/\//i.test(address);
  if (isWeb && lazyBytes !== NEVER_LAZY) return (await import('./node.js')).openRemote(address);
  return new Store(
    isWeb || source instanceof URL
      ? await fetchContainer(source, crc32)
      : readContainer(address, lazyBytes),
  );
}
