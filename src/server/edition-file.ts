/** The bytes of an edition, as the main thread and the query threads read them. */

import { read } from 'node:fs';
import { promisify } from 'node:util';
import { damaged } from '../common/errors.js';
import { allocate, Container } from '../format/container.js';
import { crc32, readFully } from '../format/node-file.js';
import { PageReader } from '../format/pages.js';

/** Up to this size, the server keeps a copy of the file, and so is safe from a program that overwrites it. */
export const WHOLE_BYTES = 2 ** 26;
const CHUNK_BYTES = 2 ** 20;

/** Threads share the descriptor and the copy. */
export interface EditionFile {
  readonly id: number;
  /** Without its folder, as clients see it in messages. */
  readonly name: string;
  readonly fd: number;
  readonly size: number;
  readonly copy?: Uint8Array | undefined;
}

export function readEdition({ fd, copy }: EditionFile, into: Uint8Array, at: number): number {
  if (!copy) return readFully(fd, into, at);
  const part = copy.subarray(at, at + into.length);
  into.set(part);
  return part.length;
}

export function openEdition(file: EditionFile, isLazy: boolean, readInto = readEdition): Container {
  const { name, size } = file;
  const source = {
    size,
    read: (into: Uint8Array, at: number) => readInto(file, into, at),
    close: () => undefined,
  };
  return new Container(name, allocate(size), crc32, source, isLazy ? PageReader : undefined);
}

/** Reads asynchronously, so that a slow disk holds up no other request. */
export async function* chunksOf(
  { name, fd, copy }: EditionFile,
  start: number,
  end: number,
): AsyncIterable<Uint8Array> {
  for (let at = start; at < end; ) {
    const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - at));
    if (copy) chunk.set(copy.subarray(at, at + chunk.length));
    const length = copy
      ? chunk.length
      : (await promisify(read)(fd, chunk, 0, chunk.length, at)).bytesRead;
    if (length === 0) throw damaged(name, 'it is cut short');
    at += length;
    yield chunk.subarray(0, length);
  }
}
