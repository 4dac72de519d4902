/**
 * The JSON-LD contexts that the files of a commit name by relative addresses. A file changes when its
 * context does.
 */

import { posix } from 'node:path';
import type { BlobReader } from '../../../document/bytes/git.js';
import type { LocalContexts } from '../../../document/document.js';
import { hasVagueName, syntaxOfName } from '../../../document/file-names.js';
import type { ReadOptions } from '../../../document/read-options.js';
import { gatherContexts } from '../../../document/syntax/json-ld/local-contexts.js';
import { contextAddressesOf, contextTextOf } from '../../listing/contexts.js';
import type { Checkout } from './checkout.js';
import type { FileChange } from './commits.js';

interface Gathered {
  readonly contexts: LocalContexts;
  /** The paths in the tree on which the contexts depend. */
  readonly places: readonly string[];
}

export class ContextTracker {
  /** The context addresses and the text of each blob. */
  private readonly addresses = new Map<string, string[]>();
  private readonly texts = new Map<string, string | undefined>();
  /** Cached by folder and addresses, until a commit changes any context. */
  private readonly gathered = new Map<string, Gathered>();
  /** The files that depend on each place in the tree, and the other way round. */
  private readonly users = new Map<string, Set<string>>();
  private readonly placesOf = new Map<string, readonly string[]>();

  constructor(
    private readonly checkout: Checkout,
    private readonly blobs: BlobReader,
    private readonly options: ReadOptions,
  ) {}

  /** The files whose contexts a commit may have changed. Call it for each commit. */
  affectedBy(changes: readonly FileChange[]): string[] {
    const changed = changes.filter(({ path }) => this.users.has(path));
    if (changed.length > 0) this.gathered.clear();
    return changed.flatMap(({ path }) => [...(this.users.get(path) ?? [])]);
  }

  /** Returns a file's contexts in the current commit. `blob` is undefined if the file was deleted. */
  async contextsOf(path: string, blob: string | undefined): Promise<LocalContexts | undefined> {
    const isJson = syntaxOfName(path) === 'jsonld' || (hasVagueName(path) && /json/i.test(path));
    const found =
      blob && (isJson || this.options.syntax === 'jsonld')
        ? await this.gather(path, blob)
        : undefined;
    for (const place of this.placesOf.get(path) ?? []) this.users.get(place)?.delete(path);
    for (const place of found?.places ?? []) {
      this.users.set(place, (this.users.get(place) ?? new Set()).add(path));
    }
    if (found) this.placesOf.set(path, found.places);
    return found?.contexts;
  }

  private async gather(path: string, blob: string): Promise<Gathered | undefined> {
    const { blobs, options } = this;
    const addresses =
      this.addresses.get(blob) ?? (await contextAddressesOf(path, blobs.read(blob, path), options));
    this.addresses.set(blob, addresses);
    if (addresses.length === 0) return undefined;
    const key = JSON.stringify([posix.dirname(path), addresses]);
    if (!this.gathered.has(key)) {
      const places: string[] = [];
      const contexts = await gatherContexts(posix.dirname(path), addresses, async (wanted) => {
        const found = await this.checkout.find(wanted);
        places.push(...found.through);
        if (found.blob && !this.texts.has(found.blob)) {
          this.texts.set(
            found.blob,
            await contextTextOf(wanted, blobs.read(found.blob, wanted), options),
          );
        }
        return this.texts.get(found.blob ?? '');
      });
      this.gathered.set(key, { contexts, places });
    }
    return this.gathered.get(key);
  }
}
