/** Writes a site for a static host: the explorer, and a copy of the archive. */

import { chmodSync, fsyncSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { explainSystemError } from '../errors.js';
import { PUBLISHED_ARCHIVE } from '../explorer/archive-name.js';
import { readContainer, withFile } from '../format/node-file.js';
import { Store } from '../query/store.js';
import { statOf } from '../safe-write/rename.js';
import { Workspace } from '../safe-write/workspace.js';
import { explorerFiles } from './explorer-files.js';
import { checkReceipt, mayReplace, writeReceipt } from './receipt.js';

export interface PublishOptions {
  /** The path of an archive. */
  readonly archive: string;
  /** A folder. */
  readonly output: string;
  /** Replace an earlier site. */
  readonly force?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
}

export async function publishArchive({
  archive,
  output,
  force = false,
  signal,
}: PublishOptions): Promise<void> {
  new Store(readContainer(archive, 0)).close();
  let workspace: Workspace | undefined;
  try {
    workspace = await Workspace.open(output, {
      replace: await mayReplace(output, true, force),
      folder: true,
    });
    const { draft } = workspace;
    mkdirSync(draft);
    for (const [name, bytes] of explorerFiles(archive)) {
      writeFileSync(join(draft, name), bytes, { flush: true });
    }
    await copyFile(archive, join(draft, PUBLISHED_ARCHIVE));
    // A web server must be able to read it, whoever may read the original.
    chmodSync(join(draft, PUBLISHED_ARCHIVE), statSync(join(draft, 'index.html')).mode);
    withFile(join(draft, PUBLISHED_ARCHIVE), 'r+', fsyncSync);
    await writeReceipt(draft);
    signal?.throwIfAborted();
    // Someone may have edited a file there meanwhile.
    if (statOf(output)?.isDirectory()) await checkReceipt(output);
    workspace.publish();
  } catch (error) {
    throw explainSystemError(error);
  } finally {
    workspace?.remove();
  }
}
