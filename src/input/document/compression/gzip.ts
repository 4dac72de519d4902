import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { CHUNK_BYTES, type Chunks, copied, keptOpen, watched } from '../bytes/chunks.js';

export async function* gunzip(chunks: Chunks): Chunks {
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
