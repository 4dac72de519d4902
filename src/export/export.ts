/** Writes the files of an export, safely. */

import { closeSync, mkdirSync, openSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { badOption, explainSystemError, VrdfError } from '../errors.js';
import { readContainer, writeFully } from '../format/node-file.js';
import { MANIFEST_NAME } from '../input/history/manifest.js';
import { Output } from '../output.js';
import { Store } from '../query/store.js';
import { Workspace } from '../safe-write/workspace.js';
import { EXPORT_LAYOUTS } from './layout-names.js';
import { type ExportFile, FOLDER_LAYOUTS, manifestFile, writeBearTb } from './layouts.js';

export interface ExportOptions {
  /** The path of an archive. */
  readonly archive: string;
  /** A folder; for `bear-tb`, a file. */
  readonly output: string;
  readonly layout: (typeof EXPORT_LAYOUTS)[number];
  readonly gzip?: boolean | undefined;
  /** Replace an earlier export. */
  readonly force?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** Each flush is a gzip member of its own, so it must be large against gzip's window of 32 KiB. */
const FLUSH_BYTES = 1 << 22;
const OWN_NAME = /^(\d+|data-(added|deleted)_\d+-\d+)\.(nt|rdfp)(\.gz)?$/;

class FileWriter {
  private fd = 0;
  private position = 0;
  private pausedAt = performance.now();
  private readonly out = new Output((bytes) => this.put(bytes), FLUSH_BYTES);

  constructor(
    private readonly gzip: boolean,
    private readonly signal: AbortSignal | undefined,
  ) {}

  async write(path: string, content: ExportFile[1]): Promise<void> {
    this.fd = openSync(path, 'wx');
    this.position = 0;
    try {
      for (const steps = content(this.out)[Symbol.iterator](); !steps.next().done; ) {
        await this.pause();
      }
      this.out.flush();
    } finally {
      closeSync(this.fd);
    }
  }

  private put(bytes: Uint8Array): void {
    const stored = this.gzip ? gzipSync(bytes) : bytes;
    writeFully(this.fd, stored, this.position);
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

/**
 * A folder may be replaced only if it is empty, or on request if an export made all that is in it.
 */
function mayReplace(output: string, force: boolean): boolean {
  if (!statSync(output, { throwIfNoEntry: false })?.isDirectory()) return force;
  const names = readdirSync(output);
  if (names.every((name) => name === MANIFEST_NAME || OWN_NAME.test(name))) {
    return force || names.length === 0;
  }
  throw new VrdfError(
    'OUTPUT_EXISTS',
    `${output} holds other files than an export. Choose a new folder.`,
  );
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
  force = false,
  signal,
}: ExportOptions): Promise<{ versions: number }> {
  if (!EXPORT_LAYOUTS.includes(layout)) {
    throw badOption('layout', layout, EXPORT_LAYOUTS.join(' or '));
  }
  const store = new Store(readContainer(archive));
  let workspace: Workspace | undefined;
  try {
    workspace = await Workspace.open(output, { replace: mayReplace(output, force), folder: true });
    workspace.protect([archive]);
    const writer = new FileWriter(gzip ?? (layout === 'bear-tb' && output.endsWith('.gz')), signal);
    if (layout === 'bear-tb') await writer.write(workspace.draft, (out) => writeBearTb(store, out));
    else {
      mkdirSync(workspace.draft);
      for (const [name, content] of FOLDER_LAYOUTS[layout](store)) {
        await writer.write(join(workspace.draft, gzip ? `${name}.gz` : name), content);
      }
      const manifest = manifestFile(store);
      if (manifest) writeFileSync(join(workspace.draft, manifest.name), manifest.text);
    }
    workspace.publish();
    return { versions: store.versions.count };
  } catch (error) {
    throw explainSystemError(store.explain(error));
  } finally {
    workspace?.remove();
  }
}
