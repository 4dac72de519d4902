/** From a document's stored bytes to its text and its syntax. */

import { BrokenInput, badInput } from '../../common/errors.js';
import { type Chunks, chunksOfBytes, discard, type Peeked, peek } from './bytes/chunks.js';
import { asUtf8, detectEncoding } from './bytes/encoding.js';
import { isTar } from './bytes/tar.js';
import { decompressed } from './compression/decompress.js';
import { hasVagueName, syntaxOfName } from './file-names.js';
import type { ReadOptions } from './read-options.js';
import { type ForeignFormat, foreignFormatOf } from './syntax/foreign.js';
import type { Syntax } from './syntax/registry.js';
import { evidentSyntax, isHdt, mayShowLater, SNIFF_BYTES, sniffSyntax } from './syntax/sniff.js';

export interface Content {
  readonly syntax: Syntax;
  /** The start of the text. It is valid until `chunks` is read. */
  readonly head: Buffer;
  /** UTF-8 without a byte order mark, or HDT. */
  readonly chunks: Chunks;
}

export async function openContent(
  name: string,
  stored: Chunks,
  options: ReadOptions,
): Promise<Content> {
  const content = await openText(name, stored, options);
  if (isHdt(content.head) && (options.syntax ?? 'hdt') !== 'hdt') {
    await discard(content.chunks);
    throw badInput(name, `it is an HDT file, and not ${options.syntax}. Leave out --syntax.`);
  }
  const foreign = options.syntax ? undefined : foreignFormatOf(content.head);
  if (foreign) {
    await discard(content.chunks);
    throw new BrokenInput(name, `it is ${foreign.name}`, `${foreign.remedy}.`);
  }
  return { ...content, syntax: options.syntax ?? sniffSyntax(content.head, syntaxOfName(name)) };
}

async function openText(name: string, stored: Chunks, options: ReadOptions): Promise<Peeked> {
  const bytes = await decompressed(name, stored);
  try {
    if (isTar(bytes.head)) {
      throw badInput(name, 'it is a tar file. Give it as an input of its own.');
    }
    if (bytes.head.toString('latin1', 0, 5) === '\x89VRDF') {
      throw badInput(name, 'it is a vrdf archive already. To join archives, use vrdf merge.');
    }
    if (isHdt(bytes.head)) return bytes;
    return await asUtf8(
      name,
      bytes,
      detectEncoding(name, bytes.head, options.encoding),
      SNIFF_BYTES,
    );
  } catch (error) {
    await discard(bytes.chunks);
    throw error;
  }
}

/** The format that the start of a document proves, whatever the document's name. */
export type Evidence = Syntax | ForeignFormat | undefined;

const UNDECIDED: ForeignFormat = {
  isData: true,
  name: 'JSON or XML whose start shows no RDF',
  remedy: 'If it is RDF, end its name in .jsonld or .rdf',
};

export async function evidenceOf(name: string, stored: Chunks): Promise<Evidence> {
  const { head, chunks } = await openText(name, stored, {});
  try {
    return (
      foreignFormatOf(head) ?? evidentSyntax(head) ?? (mayShowLater(head) ? UNDECIDED : undefined)
    );
  } finally {
    await discard(chunks);
  }
}

/** Turtle may start with a statement of any form, which proves no syntax. This matches the likely starts. */
const STARTS_LIKE_TURTLE = /^(?:\s|#[^\r\n]*[\r\n])*(?:<[^\s>]*>\s+(?:<|a\s)|_:|\[\s*[<\]]|$)/;

/** A document's bytes, decompressed, with a head that is long enough to tell its syntax. */
export async function startOf(name: string, stored: Chunks): Promise<Peeked> {
  return peek((await decompressed(name, stored)).chunks, SNIFF_BYTES);
}

/** Whether a file with this head from `startOf` is in a syntax that vrdf does not read. */
export async function needsConverter(name: string, head: Buffer): Promise<boolean> {
  const text = await openText(name, chunksOfBytes(head), {}).then(
    (content) => content.head,
    // In a head, the last character may be cut off.
    () => head,
  );
  const foreign = foreignFormatOf(text);
  if (foreign) return foreign.isConvertible ?? false;
  if (syntaxOfName(name) || evidentSyntax(text)) return false;
  const start = text.toString('utf8', 0, SNIFF_BYTES);
  return hasVagueName(name) ? !mayShowLater(text) : !STARTS_LIKE_TURTLE.test(start);
}
