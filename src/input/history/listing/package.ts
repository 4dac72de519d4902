/** The files of a tar or zip file, as its unpacked folder would have them. */

import { join, posix } from 'node:path';
import { badInput } from '../../../common/errors.js';
import { decodeName } from '../../../system/raw-names.js';
import {
  type Chunks,
  chunksOfBytes,
  collected,
  discard,
  peek,
  readFileChunks,
} from '../../document/bytes/chunks.js';
import { isTar, tarMembers } from '../../document/bytes/tar.js';
import { isZip, unzipped, zipEntries } from '../../document/bytes/zip.js';
import { decompressed } from '../../document/compression/decompress.js';
import { evidenceOf } from '../../document/content.js';
import type { Document } from '../../document/document.js';
import { baseName, isHidden, isTarName, stemOf, syntaxOfName } from '../../document/file-names.js';
import { SNIFF_BYTES } from '../../document/syntax/sniff.js';
import type { Discovery } from '../discovery.js';
import { MANIFEST_NAME } from '../manifest.js';
import { FileTree } from './file-tree.js';
import { type FoundFile, needsSniffing, noteBrokenLink } from './list-files.js';

function tidy(name: string): string {
  return posix.normalize(`/${name}`).slice(1);
}

/**
 * A tar file cannot be read again cheaply, so the start of each member that needs sniffing is kept on the
 * way.
 */
async function bufferStart(name: string, chunks: Chunks): Promise<() => Chunks> {
  if (baseName(name) === MANIFEST_NAME) {
    const bytes = await collected(chunks);
    return () => chunksOfBytes(bytes);
  }
  let start = Buffer.alloc(0);
  let failure: unknown;
  try {
    const content = await decompressed(name, chunks);
    start = Buffer.from((await peek(content.chunks, SNIFF_BYTES)).head.subarray(0, SNIFF_BYTES));
    await discard(content.chunks);
    // Most such files are not RDF, and there may be very many.
    if (!(await evidenceOf(stemOf(name), chunksOfBytes(start)))) start = Buffer.from('no RDF');
  } catch (error) {
    failure = error;
  }
  return () => {
    if (failure) throw failure;
    return chunksOfBytes(start);
  };
}

/** Reads the whole file, so that one that is cut short is refused before any work is done. */
async function readTar(
  { name, origin }: Document,
  tree: FileTree<FoundFile>,
  { signal }: Discovery,
): Promise<void> {
  try {
    for await (const member of tarMembers(name, origin.path, () => signal.throwIfAborted())) {
      const path = tidy(member.name);
      const linked = member.type === 'hard-link' ? tree.get(tidy(member.target)) : undefined;
      if (member.type === 'file') {
        const open = needsSniffing(path)
          ? await bufferStart(join(name, path), member.chunks)
          : () => chunksOfBytes(Buffer.from('no RDF'));
        // The oldest tar files mark a folder only by its name.
        if (!/(^|\/)$/.test(path)) {
          tree.set(path, {
            kind: 'file',
            file: {
              origin: { ...origin, kind: 'tar', member: member.index } as Document['origin'],
              size: member.size,
              open,
            },
          });
        }
      } else if (member.type.endsWith('link')) {
        tree.set(path, linked ?? { kind: 'link', target: member.target });
      } else if (member.type === 'partial' && syntaxOfName(path)) {
        throw badInput(
          join(name, path),
          'it is packed as a sparse or split file, which is unsupported. Unpack the tar file first.',
        );
      }
    }
  } finally {
    signal.throwIfAborted();
  }
}

async function readZip({ name, origin }: Document, tree: FileTree<FoundFile>): Promise<void> {
  for (const { name: inner, isLink, ...member } of await zipEntries(name, origin.path)) {
    const path = tidy(inner);
    if (/(^|\/)$/.test(path)) continue;
    const open = (): Chunks =>
      unzipped(join(name, path), member, readFileChunks(origin.path, member.start, member.end));
    const file = {
      origin: { ...origin, kind: 'zip', member } as Document['origin'],
      size: member.end - member.start,
      open,
    };
    tree.set(
      path,
      isLink
        ? { kind: 'link', target: decodeName((await peek(open(), 4096)).head) }
        : { kind: 'file', file },
    );
  }
}

/** Returns undefined if the document is not a package. */
export async function filesInPackage(
  document: Document,
  discovery: Discovery,
): Promise<Map<string, FoundFile> | undefined> {
  const { name, origin } = document;
  const { head, chunks } = await decompressed(name, readFileChunks(origin.path), true);
  const [zipped, tarred] = [isZip(head), isTar(head) || isTarName(name)];
  await discard(chunks);
  const tree = new FileTree<FoundFile>(name);
  if (zipped) await readZip(document, tree);
  else if (tarred) await readTar(document, tree, discovery);
  else return undefined;
  // Most packages wrap everything in one folder, which stands for the package itself.
  const tops = tree.topNames.filter((top) => !isHidden(top));
  const wrapper = tops.length === 1 && tree.get(tops[0])?.kind === 'folder' ? tops[0] : '';
  const files = new Map<string, FoundFile>();
  const inside = (path: string): string => (wrapper ? path.slice(wrapper.length + 1) : path);
  tree.walk(wrapper, {
    file: (path, file) => files.set(inside(path), { ...file, pathInPackage: path }),
    brokenLink: (path) => {
      if (discovery.exclusion.has(inside(path), path)) return;
      const remedy = 'Pack the files that links lead to, as with tar -h.';
      noteBrokenLink(join(name, path), remedy, discovery.warn);
    },
  });
  // a.nt.zip is a compressed file.
  return zipped && files.size === 1 && syntaxOfName(name) ? undefined : files;
}
