/** Walks a tar file as a stream. Nothing is unpacked to disk, so member names are never paths. */

import { pipeline } from 'node:stream';
import { badInput, messageOf, VrdfError } from '../../../errors.js';
import { type Chunks, copied, keptOpen, readFileChunks, watched } from './chunks.js';
import { decompressed } from './decompress.js';

export interface Member {
  readonly index: number;
  readonly name: string;
  readonly type: string | null | undefined;
  /** What a link points to. */
  readonly target: string | null | undefined;
  readonly size: number;
  /** May be left unread. */
  readonly chunks: Chunks;
}

/** Two blocks of zeros end a tar file. */
const END_MARK_BYTES = 1024;

export function isTar(head: Buffer): boolean {
  return head.toString('latin1', 257, 262) === 'ustar' && head.subarray(0, 257).includes(0);
}

/** `onChunk` sees the whole stream as it passes. */
export async function* tarMembers(path: string, onChunk?: () => void): AsyncIterable<Member> {
  const extract = (await import('tar-stream')).extract();
  const content = await decompressed(path, readFileChunks(path));
  let trailingZeros = 0;
  const counted = watched(content.chunks, (chunk) => {
    const last = chunk.findLastIndex((byte) => byte !== 0);
    trailingZeros = last < 0 ? trailingZeros + chunk.length : chunk.length - 1 - last;
    onChunk?.();
  });
  let failure: unknown;
  const fedAll = new Promise<void>((resolve) =>
    pipeline(copied(counted), extract, (error) => {
      failure ??= error;
      resolve();
    }),
  );
  try {
    let index = 0;
    for await (const entry of extract) {
      const { name, type, linkname, size = 0 } = entry.header;
      const reader = entry[Symbol.asyncIterator]() as AsyncIterator<Uint8Array>;
      yield { index: index++, name, type, target: linkname, size, chunks: keptOpen(reader) };
      while (!(await reader.next()).done);
    }
    await fedAll;
  } catch (error) {
    failure = error;
  } finally {
    extract.destroy();
  }
  if (failure instanceof VrdfError) throw failure;
  if (failure || trailingZeros < END_MARK_BYTES) {
    const cause = failure ? messageOf(failure) : 'it has no end mark';
    throw badInput(path, `the tar file is damaged or cut short (${cause}). Fetch it again.`);
  }
}
