/** Opens documents wherever they are stored: in files, in tar files or in git. */

import { badInput } from '../../../errors.js';
import type { Document } from '../document.js';
import { type Chunks, readFileChunks } from './chunks.js';
import { BlobReader } from './git.js';
import { tarMembers } from './tar.js';

/** A piece, and its bytes as stored. A tar file's member can be opened once, the others again. */
export type Opened<Item> = readonly [item: Item, open: () => Chunks];

interface Located {
  readonly document: Document;
  /** Of a plain file, if not all are wanted. */
  readonly bytes?: readonly [start: number, end: number];
}

/** A tar file can only be read from its start, so its members come in its own order. */
async function* openMembers<Item extends Located>(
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
  // A member that links make the content of several versions takes a pass for each.
  for (let left = items.length, before = 0; left > 0; ) {
    if (left === before) throw badInput(path, 'it changed during the build. Run it again.');
    before = left;
    for await (const { index, chunks } of tarMembers(path)) {
      const item = waiting.get(index)?.pop();
      if (!item) continue;
      yield [item, () => chunks];
      if (--left === 0) break;
    }
  }
}

/** Opens the items one at a time. */
export async function* openEach<Item extends Located>(
  items: readonly Item[],
): AsyncIterable<Opened<Item>> {
  const tars = new Map<string, Item[]>();
  let blobs: BlobReader | undefined;
  try {
    for (const item of items) {
      const { origin } = item.document;
      if (origin.kind === 'file') {
        yield [item, () => readFileChunks(origin.path, ...(item.bytes ?? []))];
      } else if (origin.kind === 'git') {
        const reader = (blobs ??= new BlobReader(origin.path));
        yield [item, () => reader.read(origin.blob)];
      } else if (!tars.get(origin.path)?.push(item)) tars.set(origin.path, [item]);
    }
  } finally {
    blobs?.close();
  }
  for (const [path, members] of tars) yield* openMembers(path, members);
}
