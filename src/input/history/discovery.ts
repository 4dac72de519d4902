import type { Warn } from '../document/document.js';
import type { ReadOptions } from '../document/read-options.js';

/** What finding the versions among the inputs needs of a build. */
export interface Discovery {
  readonly options: ReadOptions & { readonly folders?: boolean | undefined };
  readonly signal: AbortSignal;
  readonly warn: Warn;
  /** A new path for a temporary file. */
  temporary(): string;
}
