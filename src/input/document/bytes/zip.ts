/** Reads the members of a zip file. Nothing is unpacked to disk, so their names are never paths. */

import { isUtf8 } from 'node:buffer';
import { pipeline } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import { BrokenInput, badInput, messageOf, VrdfError } from '../../../common/errors.js';
import { counted } from '../../../common/units.js';
import { encodeName } from '../../../system/raw-names.js';
import { assertSound } from '../compression/feed.js';
import { COMPRESSIONS } from '../compression/registry.js';
import type { ZipMember } from '../document.js';
import { isHidden } from '../file-names.js';
import { CHUNK_BYTES, type Chunks, chunksOfBytes, collected, copied } from './chunks.js';

export interface ZipEntry extends ZipMember {
  readonly name: string;
  readonly isLink: boolean;
}

const [STORED, DEFLATED] = [0, 8];
/** Each of these methods stores a complete stream of its format, which is recognised by its first bytes. */
const SELF_DESCRIBING = new Map([
  [12, 'bzip2'],
  [93, 'zstd'],
  [95, 'xz'],
]);
const ENCRYPTED = -1;
const UTF8_NAME = 0x800;

export function isZip(head: Buffer): boolean {
  return /^504b(0304|0506|0708)/.test(head.toString('hex', 0, 4));
}

function zipFault(name: string, error: unknown): unknown {
  if (error instanceof VrdfError || (error instanceof Error && 'syscall' in error)) return error;
  return new BrokenInput(
    name,
    `the zip file is damaged or cut short (${messageOf(error)})`,
    'Fetch it again.',
  );
}

/** The files in the zip file at a path, or in memory. */
export async function zipEntries(name: string, source: string | Buffer): Promise<ZipEntry[]> {
  const { default: yauzl } = await import('yauzl');
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  try {
    const zip = await (typeof source === 'string'
      ? yauzl.openPromise(encodeName(source) as string, options)
      : yauzl.fromBufferPromise(source, options));
    try {
      const entries: ZipEntry[] = [];
      for await (const entry of zip.eachEntry()) {
        const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(entry, {
          minimal: true,
        });
        // Many programs write UTF-8 without saying so.
        const flags = entry.generalPurposeBitFlag | (isUtf8(entry.fileNameRaw) ? UTF8_NAME : 0);
        entries.push({
          name: yauzl.getFileNameLowLevel(flags, entry.fileNameRaw, entry.extraFields, false),
          isLink: entry.externalFileAttributes >>> 28 === 0xa,
          start,
          end: start + entry.compressedSize,
          method: entry.isEncrypted() ? ENCRYPTED : entry.compressionMethod,
          crc: entry.crc32,
        });
      }
      return entries;
    } finally {
      zip.close();
    }
  } catch (error) {
    throw zipFault(name, error);
  }
}

/** The content of a member, from its stored bytes. */
export async function* unzipped(name: string, { method, crc }: ZipMember, stored: Chunks): Chunks {
  const inner = COMPRESSIONS.find((format) => format.name === SELF_DESCRIBING.get(method));
  if (!inner && method !== STORED && method !== DEFLATED) {
    const feature = method === ENCRYPTED ? 'a password' : `the method number ${method}`;
    throw badInput(
      name,
      `it is zipped with ${feature}, which is unsupported. Unpack the zip file first.`,
    );
  }
  try {
    let found = 0;
    const content: Chunks =
      method === DEFLATED
        ? pipeline(copied(stored), createInflateRaw({ chunkSize: CHUNK_BYTES }), () => undefined)
        : (inner?.undo(stored) ?? stored);
    for await (const chunk of content) {
      if (chunk.length > 0) found = crc32(chunk, found);
      yield chunk;
    }
    assertSound(found === crc, 'a file in it fails its checksum');
  } catch (error) {
    throw zipFault(name, error);
  }
}

/**
 * Reads the only file in a zip file that comes as a stream. A zip's directory is at its end, so the whole
 * zip file is held in memory.
 */
export async function* onlyMember(name: string, chunks: Chunks): Chunks {
  const bytes = await collected(chunks);
  const files = (await zipEntries(name, bytes)).filter(
    (entry) => !/\/$/.test(entry.name) && !entry.name.split('/').some(isHidden),
  );
  if (files.length !== 1) {
    throw badInput(
      name,
      `it is a zip file of ${counted(files.length, 'file')}. Give it as an input of its own.`,
    );
  }
  yield* unzipped(name, files[0], chunksOfBytes(bytes.subarray(files[0].start, files[0].end)));
}
