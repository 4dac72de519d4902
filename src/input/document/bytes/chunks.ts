/** Streams of bytes that reuse their buffers. */
import { closeSync, openSync, readSync } from 'node:fs';
import { encodeName } from '../../../system/raw-names.js';

/** Bytes in order. A chunk may be overwritten once the next is asked for. */
export type Chunks = AsyncIterable<Uint8Array>;

/** Small enough to stay in the processor's cache between reading and scanning. */
export const CHUNK_BYTES = 1 << 17;

const spareBuffers: Uint8Array[] = [];

export async function* readFileChunks(
  path: string,
  start = 0,
  end = Number.POSITIVE_INFINITY,
): Chunks {
  const fd = openSync(encodeName(path), 'r');
  const buffer = spareBuffers.pop() ?? new Uint8Array(CHUNK_BYTES);
  try {
    for (let at = start; at < end; ) {
      const count = readSync(fd, buffer, 0, Math.min(CHUNK_BYTES, end - at), at);
      if (count === 0) return;
      at += count;
      yield buffer.subarray(0, count);
    }
  } finally {
    spareBuffers.push(buffer);
    closeSync(fd);
  }
}

export async function* watched(chunks: Chunks, onChunk: (chunk: Uint8Array) => void): Chunks {
  for await (const chunk of chunks) {
    onChunk(chunk);
    yield chunk;
  }
}

export interface Peeked {
  /** At least as many bytes as were asked for, unless the stream is shorter. Valid until `chunks` is read. */
  readonly head: Buffer;
  /** The whole stream, including the head. */
  readonly chunks: Chunks;
}

export async function peek(source: Chunks, count: number): Promise<Peeked> {
  const iterator = source[Symbol.asyncIterator]();
  let head = Buffer.alloc(0) as Buffer;
  while (head.length < count) {
    const kept = Buffer.from(head);
    const { done, value } = await iterator.next();
    if (done) {
      head = kept;
      break;
    }
    head =
      kept.length > 0
        ? Buffer.concat([kept, value])
        : Buffer.from(value.buffer, value.byteOffset, value.length);
  }
  let headIsDue = head.length > 0;
  // This is not a generator, because a generator that was never started cannot close its source.
  const rest: AsyncIterator<Uint8Array> = {
    next(): Promise<IteratorResult<Uint8Array>> {
      if (!headIsDue) return iterator.next();
      headIsDue = false;
      return Promise.resolve({ done: false, value: head });
    },
    return: async () => (await iterator.return?.()) ?? { done: true, value: undefined },
  };
  return { head, chunks: { [Symbol.asyncIterator]: () => rest } };
}

/** Closes a stream that will not be read. */
export async function discard(chunks: Chunks): Promise<void> {
  await chunks[Symbol.asyncIterator]().return?.();
}

/** Copies each chunk, for readers that keep them. */
export async function* copied(chunks: Chunks): AsyncIterable<Buffer> {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

/** Wraps a source so that it stays open when a reader stops early. */
export function keptOpen(source: AsyncIterator<Uint8Array>): Chunks {
  return { [Symbol.asyncIterator]: () => ({ next: () => source.next() }) };
}

export async function collected(chunks: Chunks): Promise<Buffer> {
  const parts: Buffer[] = [];
  for await (const chunk of copied(chunks)) parts.push(chunk);
  return Buffer.concat(parts);
}

export async function* chunksOfBytes(bytes: Uint8Array): Chunks {
  yield bytes;
}
