/** What `openArchive` takes. */

import { badOption, VrdfError } from '../common/errors.js';
import { KeyChecker } from '../common/near-misses.js';

/** A path, a URL or the bytes. */
export type ArchiveLocation = string | URL | Uint8Array | ArrayBuffer;

export interface OpenOptions {
  /**
   * Keep the file open, and read and check only the pages that queries touch. Call `close` when done. In Node,
   * a large file at a URL is read by ranges. An archive of release 1 is still read whole.
   */
  readonly lazy?: boolean | undefined;
}

const KEYS = new KeyChecker(['lazy'], { lazily: 'lazy', lazzy: 'lazy', lasy: 'lazy' });

export function isLazy(options: OpenOptions | undefined): boolean {
  // `paths.map(openArchive)` passes an index here.
  if (typeof options !== 'object' || options === null) return false;
  const miss = KEYS.nearMissIn(options);
  if (miss) throw new VrdfError('BAD_OPTION', `among the options, ${miss}`);
  const lazy = options.lazy ?? false;
  if (typeof lazy !== 'boolean') throw badOption('lazy', lazy, 'true or false');
  return lazy;
}
