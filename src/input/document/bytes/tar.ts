/**
 * Walks a tar file as a stream: ustar, GNU's and pax. Nothing is unpacked to disk, so member names are
 * never paths. The libraries for tar decode a pax name as UTF-8, which makes different names equal.
 *
 * A member is a header of 512 bytes, and then its content, padded to a multiple of 512. A name or a
 * size that does not fit in the header comes in a member of its own, just before.
 */

import { badInput } from '../../../common/errors.js';
import { decodeName } from '../../../system/raw-names.js';
import { decompressed } from '../compression/decompress.js';
import { type Chunks, collected, discard, readFileChunks } from './chunks.js';

export interface Member {
  readonly index: number;
  readonly name: string;
  /** `partial` is a sparse file, or one that began on another tape. `other` has no content, like a folder. */
  readonly type: 'file' | 'hard-link' | 'symbolic-link' | 'partial' | 'other';
  /** What a link points to. */
  readonly target: string;
  readonly size: number;
  /** May be left unread. */
  readonly chunks: Chunks;
}

const BLOCK_BYTES = 512;
const MAX_EXTENSION_BYTES = 2 ** 24;
/** Where each field of a header starts and ends. */
const FIELDS = {
  name: [0, 100],
  size: [124, 136],
  checksum: [148, 156],
  flag: [156, 157],
  target: [157, 257],
  magic: [257, 263],
  prefix: [345, 500],
} as const;
/**
 * If the byte at this offset is set, GNU's map of a sparse file continues in another block. The offset
 * differs between the header and a continuation block.
 */
const MAP_GOES_ON = { header: 482, block: 504 };

const TYPES: Record<string, Member['type']> = {
  '': 'file',
  0: 'file',
  7: 'file',
  1: 'hard-link',
  2: 'symbolic-link',
  S: 'partial',
  M: 'partial',
};

function textOf(bytes: Buffer): string {
  const end = bytes.indexOf(0);
  return decodeName(end < 0 ? bytes : bytes.subarray(0, end));
}

function fieldOf(header: Buffer, field: keyof typeof FIELDS): Buffer {
  return header.subarray(...FIELDS[field]);
}

/** Octal; or, from 8 GiB on, binary after a first byte of 0x80. */
function numberOf(field: Buffer): number {
  if (field[0] === 0x80) return field.subarray(1).reduce((sum, byte) => 256 * sum + byte, 0);
  return Number.parseInt(textOf(field).trim() || '0', 8);
}

/** The checksum counts its own field as spaces. */
function isHeader(block: Buffer): boolean {
  const [start, end] = FIELDS.checksum;
  const sum = block
    .subarray(0, BLOCK_BYTES)
    .reduce((total, byte, at) => total + (at >= start && at < end ? 0x20 : byte), 0);
  return numberOf(fieldOf(block, 'checksum')) === sum;
}

/** Old tar files, and those that start with a label, have no magic: only a header's checksum. */
export function isTar(head: Buffer): boolean {
  if (!head.subarray(0, FIELDS.magic[0]).includes(0)) return false;
  return head.length < BLOCK_BYTES
    ? textOf(fieldOf(head, 'magic')).startsWith('ustar')
    : isHeader(head);
}

/** Each record is "LENGTH KEY=VALUE\n", and its length counts all of that. */
function* paxRecords(bytes: Buffer): Iterable<[key: string, value: string]> {
  for (let at = 0; at < bytes.length; ) {
    const length = Number.parseInt(bytes.toString('latin1', at, at + 12), 10);
    if (!(length > 0)) return;
    const [, key, value] =
      /^\d+ ([^=]*)=(.*)\n$/s.exec(decodeName(bytes.subarray(at, at + length))) ?? [];
    if (value) yield [key, value];
    at += length;
  }
}

class TarReader {
  private readonly source: AsyncIterator<Uint8Array>;
  private pending: Uint8Array = new Uint8Array(0);
  /** The unread bytes of the last member's content, and the length of its padding. */
  private unread = 0;
  private padding = 0;

  constructor(
    private readonly name: string,
    chunks: Chunks,
    private readonly onChunk?: () => void,
  ) {
    this.source = chunks[Symbol.asyncIterator]();
  }

  async *members(): AsyncIterable<Member> {
    let extensions = new Map<string, string>();
    let index = 0;
    for (let header = await this.nextHeader(); header; header = await this.nextHeader()) {
      const flag = textOf(fieldOf(header, 'flag'));
      const isExtension = /[xXgLK]/.test(flag);
      const stated = Number(
        (!isExtension && extensions.get('size')) || numberOf(fieldOf(header, 'size')),
      );
      if (!(stated >= 0) || (isExtension && stated > MAX_EXTENSION_BYTES)) {
        throw this.damaged('a size in it is impossible');
      }
      for (let more = flag === 'S' && header[MAP_GOES_ON.header]; more; ) {
        more = (await this.block())[MAP_GOES_ON.block];
      }
      // Some programs give a folder a size, but no content follows.
      const size = flag === '5' ? 0 : stated;
      this.unread = size;
      this.padding = (BLOCK_BYTES - (size % BLOCK_BYTES)) % BLOCK_BYTES;
      if (isExtension) {
        const bytes = await collected(this.content());
        if (flag === 'L') extensions.set('path', textOf(bytes));
        else if (flag === 'K') extensions.set('linkpath', textOf(bytes));
        else if (flag !== 'g') extensions = new Map([...extensions, ...paxRecords(bytes)]);
        continue;
      }
      // GNU's magic has a space after it, and times where the prefix would be.
      const prefix =
        textOf(fieldOf(header, 'magic')) === 'ustar' ? textOf(fieldOf(header, 'prefix')) : '';
      const isSparse = [...extensions.keys()].some((key) => key.startsWith('GNU.sparse'));
      yield {
        index: index++,
        name:
          extensions.get('GNU.sparse.name') ??
          extensions.get('path') ??
          (prefix && `${prefix}/`) + textOf(fieldOf(header, 'name')),
        type: isSparse ? 'partial' : (TYPES[flag] ?? 'other'),
        target: extensions.get('linkpath') ?? textOf(fieldOf(header, 'target')),
        size,
        chunks: this.content(),
      };
      extensions = new Map();
    }
  }

  /** Two blocks of zeros end a tar file. Another may follow it, as after `cat`. */
  private async nextHeader(): Promise<Buffer | undefined> {
    for (let left = this.unread + this.padding; left > 0; ) left -= (await this.take(left)).length;
    this.unread = this.padding = 0;
    let zeroBytes = 0;
    while (await this.fill()) {
      // The zeros at the end need not fill a block.
      const block = await this.block(zeroBytes > 0);
      if (block.some((byte) => byte !== 0)) {
        if (block.length === BLOCK_BYTES && isHeader(block)) return block;
        throw this.damaged('a header in it fails its checksum');
      }
      zeroBytes += block.length;
    }
    if (zeroBytes < 2 * BLOCK_BYTES) throw this.damaged('it has no end mark');
    return undefined;
  }

  private async *content(): Chunks {
    while (this.unread > 0) {
      const chunk = await this.take(this.unread);
      this.unread -= chunk.length;
      yield chunk;
    }
  }

  private async block(mayBeShort = false): Promise<Buffer> {
    const block = Buffer.alloc(BLOCK_BYTES);
    let length = 0;
    while (length < BLOCK_BYTES && (!mayBeShort || (await this.fill()))) {
      const part = await this.take(BLOCK_BYTES - length);
      block.set(part, length);
      length += part.length;
    }
    return block.subarray(0, length);
  }

  private async take(most: number): Promise<Uint8Array> {
    if (!(await this.fill())) throw this.damaged('it ends within a file');
    const taken = this.pending.subarray(0, most);
    this.pending = this.pending.subarray(taken.length);
    return taken;
  }

  /** Returns false at the end of the stream. */
  private async fill(): Promise<boolean> {
    while (this.pending.length === 0) {
      const { done, value } = await this.source.next();
      if (done) return false;
      this.pending = value;
      this.onChunk?.();
    }
    return true;
  }

  private damaged(cause: string): Error {
    return badInput(
      this.name,
      `the tar file is damaged or cut short (${cause}). Fetch it again; or, if it is whole, unpack it with tar.`,
    );
  }
}

/** `onChunk` is called as the whole stream passes. */
export async function* tarMembers(
  name: string,
  path: string,
  onChunk?: () => void,
): AsyncIterable<Member> {
  const { chunks } = await decompressed(name, readFileChunks(path));
  try {
    yield* new TarReader(name, chunks, onChunk).members();
  } finally {
    await discard(chunks);
  }
}
