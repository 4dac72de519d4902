/** Writes a site for a static host: the explorer, and a copy of the archive. */

import { chmodSync, fsyncSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { explainSystemError } from '../common/errors.js';
import { formatBytes } from '../common/units.js';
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
  /** Called if the archive is too large for common hosts. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

const HOST_LIMITS: readonly [bytes: number, limit: string][] = [
  [25 * 2 ** 20, 'Cloudflare Pages takes files of up to 25 MiB'],
  [100 * 2 ** 20, 'GitHub takes files of up to 100 MiB in a repository'],
  [10 ** 9, 'GitHub Pages takes sites of up to 1 GB'],
];

export function sizeWarning(bytes: number): string | undefined {
  const limits = HOST_LIMITS.filter(([most]) => bytes > most).map(([, limit]) => limit);
  if (limits.length === 0) return undefined;
  return `the archive has ${formatBytes(bytes)}, which is too much for some hosts: ${limits.join('; ')}. Use object storage or your own web server, or make it smaller with vrdf compact --preset small.`;
}

export async function publishArchive({
  archive,
  output,
  force = false,
  signal,
  onWarning,
}: PublishOptions): Promise<void> {
  new Store(readContainer(archive, 0)).close();
  let workspace: Workspace | undefined;
  try {
    mkdirSync(dirname(resolve(output)), { recursive: true });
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
    // A web server must be able to read the copy, whatever the permissions of the original.
    chmodSync(join(draft, PUBLISHED_ARCHIVE), statSync(join(draft, 'index.html')).mode);
    withFile(join(draft, PUBLISHED_ARCHIVE), 'r+', fsyncSync);
    await writeReceipt(draft);
    signal?.throwIfAborted();
    // Someone may have edited a file there meanwhile.
    if (statOf(output)?.isDirectory()) await checkReceipt(output);
    workspace.publish();
    const warning = sizeWarning(statSync(archive).size);
    if (warning) onWarning?.(warning);
  } catch (error) {
    throw explainSystemError(error);
  } finally {
    workspace?.remove();
  }
}
