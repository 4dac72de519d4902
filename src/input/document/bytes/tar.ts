/** Walks a tar file as a stream. Nothing is unpacked to disk, so member names are never paths. */

import { pipeline } from 'node:stream';
import { badInput, messageOf, VrdfError } from '../../../errors.js';
import { decompressed } from '../compression/decompress.js';
import { type Chunks, copied, keptOpen, readFileChunks, watched } from './chunks.js';

export interface Member {
  readonly index: number;
  readonly name: string;
  /** Null for a label, a sparse file and other kinds that are not read. */
  readonly type: string | null | undefined;
  /** What a link points to. */
  readonly target: string | null | undefined;
  readonly size: number;
  /** May be left unread. */
  readonly chunks: Chunks;
}

/** Two blocks of zeros end a tar file. */
const END_MARK_BYTES = 1024;

/** Old tar files, and those that start with a label, have no magic: only a header's checksum. */
export function isTar(head: Buffer): boolean {
  if (head.length < 512) {
    return head.toString('latin1', 257, 262) === 'ustar' && head.subarray(0, 257).includes(0);
  }
  // The checksum counts its own field as spaces.
  const sum = head
    .subarray(0, 512)
    .reduce((total, byte, at) => total + (at >= 148 && at < 156 ? 0x20 : byte), 0);
  return (
    head.subarray(0, 257).includes(0) &&
    Number.parseInt(head.toString('latin1', 148, 156), 8) === sum
  );
}

/** `onChunk` sees the whole stream as it passes. */
export async function* tarMembers(
  name: string,
  path: string,
  onChunk?: () => void,
): AsyncIterable<Member> {
  const extract = (await import('tar-stream')).extract({ allowUnknownFormat: true } as never);
  const content = await decompressed(name, readFileChunks(path));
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
      const {
        type,
        linkname,
        size = 0,
        pax,
      } = entry.header as typeof entry.header & { pax?: object };
      const sparse = Object.keys(pax ?? {}).some((key) => key.startsWith('GNU.sparse'));
      const reader = entry[Symbol.asyncIterator]() as AsyncIterator<Uint8Array>;
      yield {
        index: index++,
        name: entry.header.name,
        type: sparse ? null : type,
        target: linkname,
        size,
        chunks: keptOpen(reader),
      };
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
    throw badInput(name, `the tar file is damaged or cut short (${cause}). Fetch it again.`);
  }
}
