/** From a document's stored bytes to its text and its syntax. */

import { badInput } from '../../errors.js';
import { type Chunks, discard } from './bytes/chunks.js';
import { decompressed } from './bytes/decompress.js';
import { asUtf8, detectEncoding } from './bytes/encoding.js';
import { isTar } from './bytes/tar.js';
import { syntaxOfName } from './file-names.js';
import type { ReadOptions } from './read-options.js';
import type { Syntax } from './syntax/registry.js';
import { SNIFF_BYTES, sniffSyntax } from './syntax/sniff.js';

export interface Content {
  readonly syntax: Syntax;
  /** The start of the text; it holds until `chunks` is read. */
  readonly head: Buffer;
  /** UTF-8, without a byte order mark. */
  readonly chunks: Chunks;
}

export async function openContent(
  name: string,
  stored: Chunks,
  options: ReadOptions,
): Promise<Content> {
  const bytes = await decompressed(name, stored);
  try {
    if (isTar(bytes.head)) {
      throw badInput(name, 'it is a tar file. Give it as an input of its own.');
    }
    if (bytes.head.toString('latin1', 0, 5) === '\x89VRDF') {
      throw badInput(name, 'it is an archive. Use vrdf merge.');
    }
    const { head, chunks } = await asUtf8(
      name,
      bytes,
      detectEncoding(name, bytes.head, options.encoding),
      SNIFF_BYTES,
    );
    return { syntax: options.syntax ?? sniffSyntax(head, syntaxOfName(name)), head, chunks };
  } catch (error) {
    await discard(bytes.chunks);
    throw error;
  }
}

/** What `look` makes of the start of a document. */
export async function glance<Result>(
  name: string,
  stored: Chunks,
  options: ReadOptions,
  look: (content: Content) => Result,
): Promise<Result> {
  const content = await openContent(name, stored, options);
  try {
    return look(content);
  } finally {
    await discard(content.chunks);
  }
}
