/** Opens documents wherever they are stored: in files, in tar and zip files or in git. */

import { type Stats, statSync } from 'node:fs';
import { Hash64 } from '../../../../succinct/codes/hash64.js';
import { badInput, type VrdfError } from '../../../common/errors.js';
import { encodeName } from '../../../system/raw-names.js';
import type { Document } from '../document.js';
import { type Chunks, readFileChunks } from './chunks.js';
import { BlobReader } from './git.js';
import { tarMembers } from './tar.js';
import { unzipped } from './zip.js';

/** An item, and a function that opens its stored bytes. A member of a tar file can be opened only once. */
export type Opened<Item> = readonly [item: Item, open: () => Chunks];

interface Openable {
  readonly document: Document;
  /** The byte range to read from a plain file, if not the whole file is wanted. */
  readonly slice?: { readonly bytes: readonly [start: number, end: number] };
}

/** A tar file can only be read from its start, so its members come in its own order. */
async function* openMembers<Item extends Openable>(
  path: string,
  items: Item[],
): AsyncIterable<Opened<Item>> {
  const waiting = new Map<number, Item[]>();
  for (const item of items) {
    const { origin } = item.document;
    if (origin.kind === 'tar') {
      waiting.set(origin.member, [...(waiting.get(origin.member) ?? []), item]);
    }
  }
  // Through links, one member can be the content of several versions. Each of them needs its own pass.
  for (let left = items.length, before = 0; left > 0; ) {
    if (left === before) throw changedMeanwhile(path);
    before = left;
    for await (const { index, chunks } of tarMembers(path, path)) {
      const item = waiting.get(index)?.pop();
      if (!item) continue;
      yield [item, () => chunks];
      if (--left === 0) break;
    }
  }
}

/** Opens the items one at a time. */
export async function* openEach<Item extends Openable>(
  items: readonly Item[],
): AsyncIterable<Opened<Item>> {
  const tars = new Map<string, Item[]>();
  let blobs: BlobReader | undefined;
  try {
    for (const item of items) {
      const { origin } = item.document;
      if (origin.kind === 'file') {
        yield [item, () => readFileChunks(origin.path, ...(item.slice?.bytes ?? []))];
      } else if (origin.kind === 'zip') {
        const { member } = origin;
        yield [
          item,
          () =>
            unzipped(
              item.document.name,
              member,
              readFileChunks(origin.path, member.start, member.end),
            ),
        ];
      } else if (origin.kind === 'git') {
        const reader = (blobs ??= new BlobReader(origin.path));
        yield [item, () => reader.read(origin.blob, item.document.name)];
      } else if (!tars.get(origin.path)?.push(item)) tars.set(origin.path, [item]);
    }
  } finally {
    blobs?.close();
  }
  for (const [path, members] of tars) yield* openMembers(path, members);
}

function changedMeanwhile(path: string): VrdfError {
  return badInput(
    path,
    'it changed during the build, so nothing was written. Build again when the file is complete.',
  );
}

function stampOf({ size, mtimeMs, ino }: Stats): number {
  const { low, high } = [size, size / 2 ** 32, mtimeMs, (mtimeMs % 1) * 1e6, ino].reduce(
    (hash, part) => hash.add(part | 0),
    new Hash64().reset(),
  );
  return low ^ high;
}

export function fileDocument(path: string, name = path): Document {
  const stats = statSync(encodeName(path));
  return { name, origin: { kind: 'file', path, stamp: stampOf(stats) }, size: stats.size };
}

/**
 * Throws if a file has changed. One that is still being written may end at a line end, and so look
 * complete.
 */
export function checkUnchanged(documents: readonly Document[]): void {
  let previous: string | undefined;
  for (const { path, stamp } of documents.map(({ origin }) => origin)) {
    if (stamp === undefined || path === previous) continue;
    const stats = statSync(encodeName(path), { throwIfNoEntry: false });
    if (!stats || stampOf(stats) !== stamp) throw changedMeanwhile(path);
    previous = path;
  }
}
