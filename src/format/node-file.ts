/** Reads and writes whole stretches of files: all that the reader needs of Node. */

import { closeSync, fstatSync, openSync, readFileSync, readSync, writeSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { explainSystemError, VrdfError } from '../errors.js';
import { formatBytes } from '../units.js';
import { Container, checkHeader, type FileBytes, HEADER_BYTES } from './container.js';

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
    fd = openSync(path, flags);
    return use(fd);
  } catch (error) {
    throw explainSystemError(error, path);
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

/** `readFile` stops at 2 GiB, and a Uint8Array at 4; an ArrayBuffer does not. */
export function readWhole(fd: number, size: number): FileBytes {
  const buffer = allocate(size);
  let byteLength = 0;
  for (let at = 0; at < size; at += READ_SLICE) {
    byteLength += readFully(fd, new Uint8Array(buffer, at, Math.min(READ_SLICE, size - at)), at);
  }
  return { buffer, byteOffset: 0, byteLength };
}

function allocate(size: number): ArrayBuffer {
  try {
    return new ArrayBuffer(size);
  } catch {
    throw new VrdfError('LIMIT', `a file of ${formatBytes(size)} does not fit in memory.`);
  }
}

export function readContainer(path: string): Container {
  const file = withFile(path, 'r', (fd) => {
    const stats = fstatSync(fd);
    if (stats.isFIFO()) return new Uint8Array(readFileSync(fd));
    const header = new Uint8Array(HEADER_BYTES);
    checkHeader(path, header.subarray(0, readFully(fd, header, 0)), stats.size, crc32);
    return readWhole(fd, stats.size);
  });
  return new Container(path, file, crc32);
}

export function writeFully(fd: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(fd, bytes, done, bytes.length - done, position + done);
  }
}
