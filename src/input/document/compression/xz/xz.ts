/**
 * The .xz format: streams of blocks, each stream closed by an index of its blocks. The packages that
 * need no native addon know only some checks, filters and dictionary sizes.
 */

import { crc32 } from 'node:zlib';
import { ByteList } from '../../../../../succinct/buffers/byte-list.js';
import { ByteReader, ByteWriter } from '../../../../../succinct/buffers/bytes.js';
import type { Chunks } from '../../bytes/chunks.js';
import { assertSound, type Feed, Unsupported } from '../feed.js';
import { newCheck } from './checks.js';
import { unfiltered } from './filters.js';
import { decodeLzma2 } from './lzma2.js';

const MAGIC = 'fd377a585a00';
const LZMA2 = 0x21;
const [HAS_STORED_SIZE, HAS_SIZE] = [0x40, 0x80];

function checkCrc(bytes: Buffer, stored: Buffer): void {
  assertSound(crc32(bytes) === stored.readUInt32LE(), 'a header fails its checksum');
}

async function* readBlock(feed: Feed, checkId: number, index: (value: number) => void): Chunks {
  const start = feed.position;
  const header = Buffer.from(new Uint8Array(await feed.take(4 * (feed.bytes[feed.at] + 1))).buffer);
  checkCrc(header.subarray(0, -4), header.subarray(-4));
  const fields = new ByteReader(header.buffer);
  fields.position = 2;
  // The index has both sizes too, and is checked.
  for (const flag of [HAS_STORED_SIZE, HAS_SIZE]) if (header[1] & flag) fields.uint();
  const filters = Array.from({ length: (header[1] & 3) + 1 }, () => ({
    id: fields.uint(),
    properties: Buffer.from(fields.array(Uint8Array)),
  }));
  const last = filters.pop();
  if (last?.id !== LZMA2) throw new Unsupported(`the filter number ${last?.id}`);
  const check = newCheck(checkId);
  let size = 0;
  for await (const chunk of filters.reduceRight(
    (chunks, { id, properties }) => unfiltered(chunks, id, properties),
    decodeLzma2(feed, last.properties[0] ?? 0),
  )) {
    check.update(chunk);
    size += chunk.length;
    yield chunk;
  }
  const digest = check.digest();
  index(feed.position - start + digest.length);
  index(size);
  const padded = Buffer.concat([Buffer.alloc((start - feed.position) & 3), digest]);
  assertSound(padded.equals(await feed.take(padded.length)), 'a block fails its checksum');
}

async function* readStream(feed: Feed): Chunks {
  const header = Buffer.from(await feed.take(12));
  assertSound(header.toString('hex', 0, 6) === MAGIC, 'other data follows it');
  const flags = header.subarray(6, 8);
  checkCrc(flags, header.subarray(8));
  const sizes: number[] = [];
  // A zero in place of the size of a block's header starts the index.
  while ((await feed.fill(1)) && feed.bytes[feed.at] !== 0) {
    yield* readBlock(feed, flags.readUInt16BE(), (size) => sizes.push(size));
  }
  const parts = new ByteList();
  const expected = new ByteWriter((bytes) => parts.append(bytes));
  for (const value of [0, sizes.length / 2, ...sizes]) expected.uint(value);
  expected.align(4);
  const index = Buffer.from(parts.view());
  assertSound(index.equals(await feed.take(index.length)), 'its index does not match its blocks');
  checkCrc(index, await feed.take(4));
  const footer = await feed.take(12);
  checkCrc(footer.subarray(4, 10), footer);
  assertSound(footer.toString('latin1', 10) === 'YZ', 'it has no end mark');
}

export async function* unxz(feed: Feed): Chunks {
  do yield* readStream(feed);
  while (await feed.skipPadding());
}
