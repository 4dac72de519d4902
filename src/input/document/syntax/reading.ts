/** What the parsers of the other syntaxes share. */

import { isUtf8 } from 'node:buffer';
import type * as RDF from '@rdfjs/types';
import type { Chunks } from '../bytes/chunks.js';
import type { LocalContexts, Warn } from '../document.js';
import type { FaultLog } from '../fault-log.js';

export interface Reading {
  readonly chunks: Chunks;
  readonly base: string;
  /** Local copies of remote JSON-LD contexts: the path for each URL. */
  readonly contexts: Readonly<Record<string, string>>;
  readonly localContexts?: LocalContexts | undefined;
  /** The `value` of each blank node that it makes is the node's final spelling. */
  readonly factory: RDF.DataFactory;
  readonly faults: FaultLog;
  readonly warn: Warn;
  declarePrefix(name: string, iri: string): void;
  /** `line` is the parser's best estimate. */
  emit(quad: RDF.BaseQuad, line: number | undefined): void;
}

/** A change to what later statements mean. */
export interface Declaration {
  readonly text: string;
  readonly prefix?: [name: string, iri: string];
}

/** A parser that allows some of a document's top-level statements or elements to be skipped. */
export interface StatementParser {
  readonly syntax: 'turtle' | 'trig' | 'rdfxml';
  readonly declarations: readonly Declaration[];
  /** Whether it has read all that it was given, and a statement comes next. */
  readonly isBetween: boolean;
  /** False once it is known that it will never be between statements. */
  readonly mayResume: boolean;
  write(text: string): void;
  end(): void;
  /** The first position after `start` and up to `limit` at which a statement may end; or 0. */
  guessEnd(bytes: Uint8Array, start: number, limit: number): number;
  /**
   * Tells the parser, between statements, that `bytes` bytes were skipped and that the text resumes on
   * `line`.
   */
  skip(bytes: number, line: number): void;
  /** What the statements since the last call have done besides giving triples, if anything. */
  takeEffects(): unknown;
  /** Repeats effects that `takeEffects` returned. Returns false if that would be a fault. */
  repeatEffects(effects: unknown): boolean;
}

export async function readWhole(reading: Reading, parser: StatementParser): Promise<void> {
  for await (const text of textOf(reading)) parser.write(text);
  parser.end();
}

/** How deep brackets, elements and objects may nest. */
export const MAX_NESTING = 2000;

const LINE_END = /\r\n?|\n/g;

/** Returns where to cut the bytes so that no character and no CRLF is split between this chunk and the next. */
export function endOfWholeCharacters(bytes: Uint8Array): number {
  let end = bytes.length;
  while (end > 0 && bytes.length - end < 3 && (bytes[end - 1] & 0xc0) === 0x80) end--;
  if (bytes[end - 1] >= 0xc0) return end - 1;
  return bytes[bytes.length - 1] === 0x0d ? bytes.length - 1 : bytes.length;
}

/** Returns the number of the first line that is not UTF-8, counted from 0. */
export function firstLineNotUtf8(bytes: Buffer): number {
  return bytes
    .toString('latin1')
    .split(LINE_END)
    .findIndex((text) => !isUtf8(Buffer.from(text, 'latin1')));
}

/** The text of UTF-8 chunks. No piece ends within a character or within a CRLF. */
export async function* textOf({
  chunks,
  faults,
}: Pick<Reading, 'chunks' | 'faults'>): AsyncIterable<string> {
  let line = 1;
  const decode = (bytes: Buffer): string => {
    if (!isUtf8(bytes)) throw faults.notUtf8(line + firstLineNotUtf8(bytes));
    const text = bytes.toString();
    for (LINE_END.lastIndex = 0; LINE_END.test(text); ) line++;
    return text;
  };
  let rest = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = endOfWholeCharacters(bytes);
    rest = bytes.subarray(end);
    yield decode(bytes.subarray(0, end));
  }
  yield decode(rest);
}

/** The text in pieces that end with a line; the last may not. */
export async function* wholeLines(pieces: AsyncIterable<string>): AsyncIterable<string> {
  let rest = '';
  for await (const piece of pieces) {
    const end = Math.max(piece.lastIndexOf('\n'), piece.lastIndexOf('\r')) + 1;
    if (end > 0) yield rest + piece.slice(0, end);
    rest = end > 0 ? piece.slice(end) : rest + piece;
  }
  yield rest;
}
