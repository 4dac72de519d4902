/** Writes the files of an export, safely. */

import { createHash } from 'node:crypto';
import { closeSync, mkdirSync, openSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { badOption, explainSystemError, quote, VrdfError } from '../common/errors.js';
import { readContainer, writeFully } from '../format/node-file.js';
import { Store } from '../query/store.js';
import { EVERY_VERSION, unreadableWarning } from '../query/unreadable.js';
import { faultyRows } from '../query/version-lookup.js';
import { onBranch } from '../query/views.js';
import { statOf } from '../safe-write/rename.js';
import { Workspace } from '../safe-write/workspace.js';
import { Output } from '../system/output.js';
import { EXPORT_LAYOUTS } from './layout-names.js';
import { type ExportFile, FOLDER_LAYOUTS, manifestFile, writeBearTb } from './layouts.js';
import { checkReceipt, mayReplace, RECEIPT_NAME, receiptLine } from './receipt.js';

export interface ExportOptions {
  /** The path of an archive. */
  readonly archive: string;
  /** A folder; for `bear-tb`, a file. */
  readonly output: string;
  readonly layout: (typeof EXPORT_LAYOUTS)[number];
  readonly gzip?: boolean | undefined;
  /** The main branch by default. */
  readonly branch?: string | undefined;
  /** Replace an earlier export. */
  readonly force?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Called if the history has versions in which a file could not be read, or branches that are left out. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

/** Each flush is a separate gzip member, so it must be much larger than gzip's window of 32 KiB. */
const FLUSH_BYTES = 1 << 22;

class FileWriter {
  private fd = 0;
  private gzip = false;
  private position = 0;
  private hash = createHash('sha256');
  private readonly unsynced: string[] = [];
  private pausedAt = performance.now();
  private readonly out = new Output((bytes) => this.put(bytes), FLUSH_BYTES);

  constructor(private readonly signal: AbortSignal | undefined) {}

  /** Returns the file's digest. */
  async write(path: string, content: ExportFile[1], gzip: boolean): Promise<string> {
    this.gzip = gzip;
    this.hash = createHash('sha256');
    this.fd = openSync(path, 'wx');
    this.position = 0;
    try {
      for (const steps = content(this.out)[Symbol.iterator](); !steps.next().done; ) {
        await this.pause();
      }
      this.out.flush();
      this.unsynced.push(path);
      await this.pause();
      return this.hash.digest('hex');
    } finally {
      closeSync(this.fd);
    }
  }

  /** Syncs the files after all are written, several at a time, so that the disk needs far fewer flushes. */
  async syncAll(): Promise<void> {
    const syncNext = async (): Promise<void> => {
      for (let path = this.unsynced.pop(); path !== undefined; path = this.unsynced.pop()) {
        this.signal?.throwIfAborted();
        const file = await open(path, 'r+');
        await file.sync().finally(() => file.close());
      }
    };
    await Promise.all(Array.from({ length: 8 }, syncNext));
  }

  private put(bytes: Uint8Array): void {
    const stored = this.gzip ? gzipSync(bytes) : bytes;
    writeFully(this.fd, stored, this.position);
    this.hash.update(stored);
    this.position += stored.length;
  }

  /** Lets the host's timers and signal handlers run. */
  private async pause(): Promise<void> {
    if (performance.now() - this.pausedAt < 20) return;
    await setImmediate();
    this.signal?.throwIfAborted();
    this.pausedAt = performance.now();
  }
}

function textFile(text: string): ExportFile[1] {
  return (out) => [out.text(text)];
}

async function writeFolder(
  store: Store,
  folder: string,
  files: Iterable<ExportFile>,
  gzip: boolean,
  writer: FileWriter,
): Promise<void> {
  mkdirSync(folder);
  let receipt = '';
  const write = async (name: string, content: ExportFile[1], compress: boolean): Promise<void> => {
    receipt += receiptLine(name, await writer.write(join(folder, name), content, compress));
  };
  for (const [name, content] of files) await write(gzip ? `${name}.gz` : name, content, gzip);
  const manifest = manifestFile(store);
  if (manifest) await write(manifest.name, textFile(manifest.text), false);
  await write(RECEIPT_NAME, textFile(receipt), false);
}

/**
 * Writes a whole history in a form that a build reads back. The output appears whole, or not at
 * all.
 */
export async function exportArchive({
  archive,
  output,
  layout,
  gzip,
  branch,
  force = false,
  signal,
  onWarning,
}: ExportOptions): Promise<{ versions: number }> {
  if (!EXPORT_LAYOUTS.includes(layout)) {
    throw badOption('layout', layout, EXPORT_LAYOUTS.join(' or '));
  }
  const store = onBranch(new Store(readContainer(archive)), branch);
  if (layout === 'bear-tb' && store.graphs) {
    throw new VrdfError(
      'BAD_OPTION',
      `${archive} has named graphs, and bear-tb uses a triple's graph for its versions. Export it as dumps, changesets or patch.`,
    );
  }
  let workspace: Workspace | undefined;
  try {
    const replace = await mayReplace(output, layout !== 'bear-tb', force);
    workspace = await Workspace.open(output, { replace, folder: true });
    workspace.protect([archive]);
    const writer = new FileWriter(signal);
    if (layout === 'bear-tb') {
      await writer.write(
        workspace.draft,
        (out) => writeBearTb(store, out),
        gzip ?? output.endsWith('.gz'),
      );
    } else {
      await writeFolder(
        store,
        workspace.draft,
        FOLDER_LAYOUTS[layout](store),
        gzip ?? false,
        writer,
      );
    }
    await writer.syncAll();
    // Someone may have edited a file there meanwhile.
    if (statOf(output)?.isDirectory()) await checkReceipt(output);
    workspace.publish();
    const warning = unreadableWarning(faultyRows(store.versions), [EVERY_VERSION]);
    if (warning) onWarning?.(warning);
    if (store.versions.branch && branch === undefined) {
      onWarning?.(
        `only the branch ${quote(store.versions.branch.name)} is exported. --branch picks another.`,
      );
    }
    return { versions: store.versions.count };
  } catch (error) {
    throw explainSystemError(store.explain(error));
  } finally {
    workspace?.remove();
  }
}
