/**
 * An edition is the served file as it was at some time. An append puts a new file in its place, and
 * the old one stays open until its last request has ended. A new file is checked whole before it is served.
 */

import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, type Stats, statSync } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { damaged, explainSystemError, messageOf, quote } from '../common/errors.js';
import type { Section } from '../format/container.js';
import { crc32 } from '../format/node-file.js';
import { Selectors } from '../query/selectors.js';
import { Store } from '../query/store.js';
import type { Versions } from '../query/versions.js';
import { onBranch } from '../query/views.js';
import { chunksOf, type EditionFile, openEdition, WHOLE_BYTES } from './edition-file.js';

/**
 * Requests wait this long for a new file to be checked. After that, they use the old file until the check
 * ends.
 */
const PATIENCE_MILLISECONDS = 2000;

function stampOf({ ino, size, mtimeMs }: Stats): string {
  return `${ino} ${size} ${mtimeMs}`;
}

export class Edition {
  readonly versions: Versions;
  readonly selectors: Selectors;
  readonly hasGraphs: boolean;
  /** Differs between any two archives. */
  readonly fingerprint: string;
  readonly modified: Date;
  private readonly sections: readonly Section[];
  private users = 1;

  private constructor(
    readonly file: EditionFile,
    private readonly stats: Stats,
  ) {
    const store = onBranch(new Store(openEdition(file, true)));
    this.versions = store.versions;
    // The rows are made now, as the file is not read again here.
    store.guard(() => store.versions.rows);
    this.selectors = new Selectors(store.versions);
    this.hasGraphs = store.graphs !== undefined;
    this.sections = store.container.sections;
    this.fingerprint = createHash('sha256')
      .update(JSON.stringify(this.sections))
      .digest('base64url')
      .slice(0, 22);
    this.modified = stats.mtime;
    store.close();
  }

  /** A file that is too large to copy is checked only if `isChecked`, as that reads all of it. */
  static async open(path: string, id: number, isChecked: boolean): Promise<Edition> {
    let fd: number | undefined;
    try {
      fd = openSync(path, 'r');
      const stats = fstatSync(fd);
      const file = { id, name: basename(path), fd, size: stats.size };
      const copy = file.size <= WHOLE_BYTES ? await copyOf(file) : undefined;
      const edition = new Edition({ ...file, copy }, stats);
      if (isChecked || copy) await edition.check();
      return edition;
    } catch (error) {
      if (fd !== undefined) closeSync(fd);
      throw explainSystemError(error, path);
    }
  }

  /** What the data set is called. */
  get title(): string {
    return basename(this.file.name, '.vrdf');
  }

  /**
   * Whether the edition's bytes are lost, because a program overwrote the file in place instead of
   * replacing it.
   */
  isOverwritten(): boolean {
    return !this.file.copy && stampOf(fstatSync(this.file.fd)) !== stampOf(this.stats);
  }

  hold(): this {
    this.users++;
    return this;
  }

  release(): void {
    if (--this.users === 0) closeSync(this.file.fd);
  }

  private async check(): Promise<void> {
    for (const { name, offset, bytes, checksum } of this.sections) {
      let found = 0;
      for await (const chunk of chunksOf(this.file, offset, offset + bytes)) {
        found = crc32(chunk, found);
      }
      if (found !== checksum) {
        throw damaged(this.file.name, `its section ${quote(name)} fails its checksum`);
      }
    }
  }
}

async function copyOf(file: EditionFile): Promise<Uint8Array> {
  const copy = new Uint8Array(new SharedArrayBuffer(file.size));
  let at = 0;
  for await (const chunk of chunksOf(file, 0, file.size)) {
    copy.set(chunk, at);
    at += chunk.length;
  }
  return copy;
}

function stampAt(path: string): string {
  try {
    return stampOf(statSync(path));
  } catch {
    return '';
  }
}

export class Editions {
  private opened = 1;
  /**
   * `replacing` settles when the newest file has been accepted or refused. `waiting` settles then too, or
   * after PATIENCE_MILLISECONDS if that is sooner.
   */
  private replacing: Promise<void> = Promise.resolve();
  private waiting: Promise<void> = this.replacing;

  private constructor(
    readonly path: string,
    private stamp: string,
    private last: Edition,
    private readonly warn: (message: string) => void,
  ) {}

  static async open(path: string, warn: (message: string) => void): Promise<Editions> {
    return new Editions(path, stampAt(path), await Edition.open(path, 0, false), warn);
  }

  get file(): EditionFile {
    return this.last.file;
  }

  /** Returns the current edition, which the caller must release. */
  async current(): Promise<Edition> {
    const stamp = stampAt(this.path);
    if (stamp !== this.stamp) {
      this.stamp = stamp;
      this.replacing = this.replacing.then(() => this.replace(stamp));
      this.waiting = Promise.race([
        this.replacing,
        sleep(PATIENCE_MILLISECONDS, undefined, { ref: false }),
      ]);
    }
    await this.waiting;
    return this.last.hold();
  }

  async close(): Promise<void> {
    await this.replacing;
    this.last.release();
  }

  private async replace(stamp: string): Promise<void> {
    if (stamp !== this.stamp) return;
    try {
      const next = await Edition.open(this.path, this.opened++, true);
      this.last.release();
      this.last = next;
    } catch (error) {
      this.warn(`${messageOf(error)} Until then, queries use the file as it was before.`);
    }
  }
}
