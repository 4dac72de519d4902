/**
 * An edition is the served file as it was at some time. An append puts a new file in its place, and
 * the old one stays open until its last request has ended.
 */

import { closeSync, fstatSync, openSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { explainSystemError, messageOf } from '../errors.js';
import { allocate, Container } from '../format/container.js';
import { crc32, readFully } from '../format/node-file.js';
import type { VersionInfo } from '../format/version-table.js';
import { Selectors } from '../query/selectors.js';
import { Store } from '../query/store.js';

/** What a thread needs to read an edition. Threads share descriptors. */
export interface EditionFile {
  readonly id: number;
  /** Without its folder, as clients see it in messages. */
  readonly name: string;
  readonly fd: number;
  readonly size: number;
}

export function openEdition({ name, fd, size }: EditionFile, isLazy: boolean): Container {
  const file = {
    size,
    read: (into: Uint8Array, at: number) => readFully(fd, into, at),
    close: () => undefined,
  };
  return new Container(name, allocate(size), crc32, file, isLazy);
}

export class Edition {
  readonly versions: readonly VersionInfo[];
  readonly selectors: Selectors;
  readonly hasGraphs: boolean;
  /** Differs between any two archives. */
  readonly fingerprint: string;
  private users = 1;

  constructor(readonly file: EditionFile) {
    const store = new Store(openEdition(file, true));
    this.versions = store.guard(() => store.versions.rows);
    this.selectors = new Selectors(store.versions);
    this.hasGraphs = store.graphs !== undefined;
    this.fingerprint = store.container.sections.map(({ checksum }) => checksum).join();
    store.close();
  }

  hold(): this {
    this.users++;
    return this;
  }

  release(): void {
    if (--this.users === 0) closeSync(this.file.fd);
  }
}

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs}`;
  } catch {
    return '';
  }
}

export class Editions {
  private stamp: string;
  private opened = 0;
  private last: Edition;

  constructor(
    readonly path: string,
    private readonly warn: (message: string) => void,
  ) {
    this.stamp = stampOf(path);
    this.last = this.open();
  }

  get file(): EditionFile {
    return this.last.file;
  }

  /** The caller must release it. */
  current(): Edition {
    const stamp = stampOf(this.path);
    if (stamp !== this.stamp) {
      this.stamp = stamp;
      try {
        const next = this.open();
        this.last.release();
        this.last = next;
      } catch (error) {
        this.warn(`${messageOf(error)} Until then, queries use the file as it was before.`);
      }
    }
    return this.last.hold();
  }

  close(): void {
    this.last.release();
  }

  private open(): Edition {
    let fd: number | undefined;
    try {
      fd = openSync(this.path, 'r');
      return new Edition({
        id: this.opened++,
        name: basename(this.path),
        fd,
        size: fstatSync(fd).size,
      });
    } catch (error) {
      if (fd !== undefined) closeSync(fd);
      throw explainSystemError(error, this.path);
    }
  }
}
