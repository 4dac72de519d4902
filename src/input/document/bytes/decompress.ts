/**
 * Undoes compression, which is told from the first bytes. Each library is loaded when first needed.
 */

import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { badInput, messageOf, VrdfError } from '../../../errors.js';
import { isCompressedName } from '../file-names.js';
import {
  CHUNK_BYTES,
  type Chunks,
  copied,
  discard,
  keptOpen,
  type Peeked,
  peek,
  watched,
} from './chunks.js';
import { unxz } from './xz.js';

/** Enough to find the mark of a tar file, too. */
const MAGIC_BYTES = 512;
const MAX_LAYERS = 3;

async function* gunzip(chunks: Chunks): Chunks {
  let fed = 0;
  let endOfData = 0;
  const counted = watched(chunks, (chunk) => {
    const last = chunk.findLastIndex((byte) => byte !== 0);
    if (last >= 0) endOfData = fed + last + 1;
    fed += chunk.length;
  });
  const inflater = createGunzip({ chunkSize: CHUNK_BYTES });
  const source = counted[Symbol.asyncIterator]();
  try {
    const fedAll = new Promise<unknown>((resolve) =>
      pipeline(copied(keptOpen(source)), inflater, resolve),
    );
    yield* inflater;
    await fedAll;
    // zlib takes zeros after a member for padding, stops, and would drop whatever follows them.
    while (!(await source.next()).done);
    if (inflater.bytesWritten < endOfData) throw new Error('there is data after padding');
  } finally {
    await source.return?.();
  }
}

async function* bunzip2(chunks: Chunks): Chunks {
  const decoder = (await import('unbzip2-stream')).default();
  const blocks: Uint8Array[] = [];
  let failure: unknown;
  // The stream does all its work, and emits all its events, inside `write` and `end`.
  decoder.on('data', (block: Uint8Array) => blocks.push(block));
  decoder.on('error', (error: unknown) => (failure ??= error));
  for await (const chunk of copied(chunks)) {
    decoder.write(chunk);
    if (failure) throw failure;
    yield* blocks.splice(0);
  }
  decoder.end();
  if (failure) throw failure;
  yield* blocks;
}

async function* unzstd(chunks: Chunks): Chunks {
  const decoder = new (await import('zstddec/stream')).ZSTDDecoder();
  await decoder.init();
  // The decoder pulls its input synchronously, at most one chunk a step; so one always waits for
  // it.
  const waiting: Uint8Array[] = [];
  const input = {
    [Symbol.iterator]: () => ({
      next: () => ({ done: waiting.length === 0, value: waiting.pop() }),
    }),
  };
  const output = decoder.decodeStreaming(input as Iterable<Uint8Array>);
  function* drain(more: () => boolean): Iterable<Uint8Array> {
    for (let idleSteps = 0; more(); ) {
      const { done, value } = output.next();
      if (done) return;
      // It does not report bad data, but stops moving. Even empty frames cannot idle this long.
      idleSteps = value.length > 0 ? 0 : idleSteps + 1;
      if (idleSteps > CHUNK_BYTES) throw new Error('a frame cannot be decoded');
      yield value;
    }
  }
  for await (const chunk of chunks) {
    if (chunk.length > 0) waiting.push(chunk);
    yield* drain(() => waiting.length > 0);
  }
  yield* drain(() => true);
}

const FORMATS = [
  { name: 'gzip', magic: /^1f8b/, undo: gunzip },
  { name: 'bzip2', magic: /^425a683[1-9]/, undo: bunzip2 },
  { name: 'xz', magic: /^fd377a585a00/, undo: unxz },
  { name: 'zstd', magic: /^(28b52ffd|5.2a4d18)/, undo: unzstd },
];

export function compressionOf(head: Buffer): (typeof FORMATS)[number] | undefined {
  const hex = head.toString('hex', 0, 6);
  return FORMATS.find(({ magic }) => magic.test(hex));
}

async function* explained(name: string, format: string, chunks: Chunks): Chunks {
  try {
    yield* chunks;
  } catch (error) {
    if (error instanceof VrdfError || (error instanceof Error && 'syscall' in error)) throw error;
    throw badInput(
      name,
      `its ${format} data is damaged or cut short (${messageOf(error)}). Fetch it again.`,
    );
  }
}

export async function decompressed(name: string, stored: Chunks): Promise<Peeked> {
  let content = await peek(stored, MAGIC_BYTES);
  const refuse = async (cause: string): Promise<never> => {
    await discard(content.chunks);
    throw badInput(name, cause);
  };
  if (content.head.length < 6 && isCompressedName(name)) {
    await refuse('it is cut short. Fetch it again.');
  }
  for (let layer = 0; ; layer++) {
    if (content.head.toString('hex', 0, 4) === '504b0304') {
      await refuse('it is a zip file. Unpack it first.');
    }
    const format = compressionOf(content.head);
    if (!format) return content;
    if (layer === MAX_LAYERS) {
      await refuse(`it is compressed more than ${MAX_LAYERS} times over. Unpack it first.`);
    }
    content = await peek(explained(name, format.name, format.undo(content.chunks)), MAGIC_BYTES);
  }
}
