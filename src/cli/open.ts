/** Opens the archive that a command names. */

import { loadContainer } from '../format/source.js';
import { Selectors } from '../query/selectors.js';
import { Store } from '../query/store.js';
import { unreadableWarning, type VersionOrRange } from '../query/unreadable.js';
import { note, warn } from './messages.js';

/** A smaller file is read whole in a few milliseconds, and so checked whole. */
const LAZY_BYTES = 8 * 2 ** 20;

export async function openStore(file: string, lazyBytes = LAZY_BYTES): Promise<Store> {
  return new Store(await loadContainer(file, lazyBytes));
}

/** Opens an archive for `use`, and explains any fault that is found in it on the way. */
export async function withStore<Result>(
  file: string,
  use: (store: Store) => Result | Promise<Result>,
  lazyBytes?: number,
): Promise<Result> {
  const store = await openStore(file, lazyBytes);
  try {
    return await use(store);
  } catch (error) {
    throw store.explain(error);
  }
}

export function selectorsOf(store: Store): Selectors {
  return new Selectors(store.versions, note);
}

/** Warns if a file could not be read in a version that the command asks about. */
export function warnAbout(store: Store, ...asked: VersionOrRange[]): void {
  const warning = unreadableWarning(store.versions.faulty, asked);
  if (warning) warn(warning);
}
