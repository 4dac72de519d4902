/** The bytes of a document. */
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { messageOf, VrdfError } from '../errors.js';
import { readFully, withFile } from '../format/node-file.js';
import type { Piece } from './plan.js';

/** A chunk may be overwritten once the next is asked for. */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Small enough to stay in the processor's cache between reading and scanning. */
const CHUNK_BYTES = 1 << 17;
const chunk = new Uint8Array(CHUNK_BYTES);

export function* readRange(
  path: string,
  start: number,
  end: number,
  onBytes: (count: number) => void,
): Iterable<Uint8Array> {
  const fd = openSync(path, 'r');
  try {
    for (let at = start; at < end; ) {
      const count = readSync(fd, chunk, 0, Math.min(CHUNK_BYTES, end - at), at);
      if (count === 0) return;
      at += count;
      onBytes(count);
      yield chunk.subarray(0, count);
    }
  } finally {
    closeSync(fd);
  }
}

function headOf(path: string): Uint8Array {
  const head = new Uint8Array(3);
  withFile(path, 'r', (fd) => readFully(fd, head, 0));
  return head;
}

export function isPlainFile(path: string): boolean {
  return headOf(path)[0] !== 0x1f;
}

async function* gunzip(path: string, onBytes: (count: number) => void): AsyncIterable<Uint8Array> {
  const file = createReadStream(path).on('data', (bytes) => onBytes(bytes.length));
  try {
    yield* pipeline(file, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined);
  } catch (error) {
    throw new VrdfError('BAD_INPUT', `${path}: ${messageOf(error)}. It is damaged or cut short.`);
  }
}

export function contentOf({ document, bytes }: Piece, onBytes: (count: number) => void): Chunks {
  const { path } = document.origin;
  if (!isPlainFile(path)) return gunzip(path, onBytes);
  const [start, end] = bytes ?? [0, document.size];
  return readRange(path, start || (headOf(path)[0] === 0xef ? 3 : 0), end, onBytes);
}
