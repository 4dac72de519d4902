/** Reads and writes ranges of files. This is all that the reader needs from Node. */

import { close, closeSync, fstatSync, openSync, readFileSync, readSync, writeSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { explainSystemError } from '../common/errors.js';
import { encodeName } from '../system/raw-names.js';
import { allocate, Container, checkHeader } from './container.js';
import { HEADER_BYTES } from './header.js';
import { type OpenFile, PageReader } from './pages.js';

export { crc32 };

const READ_SLICE = 2 ** 30;

/** Reads until `into` is full or the file ends, and returns the number of bytes read. */
export function readFully(fd: number, into: Uint8Array, position: number): number {
  let done = 0;
  while (done < into.length) {
    const count = readSync(
      fd,
      into,
      done,
      Math.min(READ_SLICE, into.length - done),
      position + done,
    );
    if (count === 0) break;
    done += count;
  }
  return done;
}

export function withFile<Result>(path: string, flags: string, use: (fd: number) => Result): Result {
  let fd: number | undefined;
  try {
    fd = openSync(encodeName(path), flags);
    return use(fd);
  } catch (error) {
    throw explainSystemError(error, path);
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

/** Closes the files of lazy archives that were dropped without `close`. */
const UNCLOSED_FILES = new FinalizationRegistry<number>((fd) => close(fd, () => undefined));

/** The descriptor keeps reading the old file even if another file replaces it. */
class NodeFile implements OpenFile {
  constructor(
    private readonly path: string,
    private fd: number,
    readonly size: number,
  ) {
    UNCLOSED_FILES.register(this, fd, this);
  }

  read(into: Uint8Array, position: number): number {
    try {
      return readFully(this.fd, into, position);
    } catch (error) {
      throw explainSystemError(error, this.path);
    }
  }

  close(): void {
    if (UNCLOSED_FILES.unregister(this)) closeSync(this.fd);
    this.fd = -1;
  }
}

export const NEVER_LAZY = Number.POSITIVE_INFINITY;

/** A file of at least `lazyBytes` stays open, and is read page by page if it can be. */
export function readContainer(path: string, lazyBytes = NEVER_LAZY): Container {
  let file: NodeFile | undefined;
  let container: Container | undefined;
  try {
    const fd = openSync(path, 'r');
    const stats = fstatSync(fd);
    file = new NodeFile(path, fd, stats.size);
    if (stats.isFIFO()) return new Container(path, new Uint8Array(readFileSync(fd)), crc32);
    // Check the header first, so that no memory is allocated for a file that is not an archive.
    const header = new Uint8Array(HEADER_BYTES);
    checkHeader(path, header.subarray(0, file.read(header, 0)), file.size, crc32);
    container = new Container(
      path,
      allocate(file.size),
      crc32,
      file,
      file.size >= lazyBytes ? PageReader : undefined,
    );
    return container;
  } catch (error) {
    throw explainSystemError(error, path);
  } finally {
    if (!container?.pager) file?.close();
  }
}

export function writeFully(fd: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(fd, bytes, done, bytes.length - done, position + done);
  }
}
