/**
 * Gives each worker one stretch of the history. Neighbouring versions repeat each other, so a
 * worker that sees them in order meets few new triples, and its ranges of versions stay whole.
 */

import { isUtf8 } from 'node:buffer';
import { readFully, withFile } from '../../format/node-file.js';
import { detectEncoding, isUtf8Encoding } from '../../input/document/bytes/encoding.js';
import { isTar } from '../../input/document/bytes/tar.js';
import { isZip } from '../../input/document/bytes/zip.js';
import { COMPRESSIONS, formatOf } from '../../input/document/compression/registry.js';
import { isCompressedName, syntaxOfName } from '../../input/document/file-names.js';
import type { ReadOptions } from '../../input/document/read-options.js';
import {
  isHdt,
  isLineSyntax,
  SNIFF_BYTES,
  sniffSyntax,
} from '../../input/document/syntax/sniff.js';
import { isOneOfSeveral, type Piece } from '../../input/plan.js';

/** Less work than this does not justify another worker, or cutting a file. */
const MIN_SHARE = 1 << 20;
/** Each worker checks the whole HDT file and compiles its reader, which is not worth it for a smaller share. */
const MIN_HDT_BYTES = 1 << 23;
/** Opening a file takes about as long as scanning this many bytes. */
const FILE_WEIGHT = 1 << 14;
const MIN_PAIRED_PIECES = 16;
/** The cost of a byte, relative to a byte of plain N-Triples. */
const COMPRESSED_WEIGHT = 16;
const TURTLE_WEIGHT = 2;
const PARSED_WEIGHT = 32;
const HDT_WEIGHT = 8;

const PREAMBLE =
  /^(?:[ \t\r\n]|#[^\r\n]*[\r\n]|@?(?:prefix\s+[^\s:]*:|base)\s*<[^>]*>(?:\s*\.(?=\s))?)*/i;
/**
 * Matches a line that ends like a statement, followed by one that starts like a statement. Text inside a
 * long string seldom does both.
 */
const STATEMENT_END = /[^\p{L}]\.[ \t]*\r?\n(?=\s*(?:[<[]|[\w.-]*:\S*\s))/u;

/** The part of a plain file that one worker reads, where several share it. */
type Slice = { readonly bytes: readonly [start: number, end: number] } & (
  | { readonly syntax: 'nquads' }
  /** The worker reads the same fraction of the file's triples as `bytes` is of its bytes. */
  | { readonly syntax: 'hdt' }
  /**
   * The slice is guessed to hold whole statements. `preamble` holds the declarations at the start of the
   * file.
   */
  | { readonly syntax: 'turtle'; readonly preamble: string }
);

/** A piece, or a slice of one. */
export type ScanPiece = Piece & { readonly slice?: Slice };

const SLICE_WEIGHTS = { nquads: 1, hdt: HDT_WEIGHT, turtle: TURTLE_WEIGHT };

export interface Sharing extends ReadOptions {
  readonly cutsTurtle: boolean;
}

function parsingWeightOf(name: string): number {
  const syntax = syntaxOfName(name) ?? 'ntriples';
  if (isLineSyntax(syntax)) return 1;
  if (syntax === 'hdt') return HDT_WEIGHT;
  return syntax === 'turtle' ? TURTLE_WEIGHT : PARSED_WEIGHT;
}

export function weightOf({ document, slice }: ScanPiece): number {
  if (slice) return (slice.bytes[1] - slice.bytes[0]) * SLICE_WEIGHTS[slice.syntax];
  const unpacking =
    isCompressedName(document.name) || document.origin.kind === 'zip' ? COMPRESSED_WEIGHT : 1;
  return FILE_WEIGHT + document.size * unpacking * parsingWeightOf(document.name);
}

function readAt(path: string, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(
    0,
    withFile(path, 'r', (fd) => readFully(fd, bytes, position)),
  );
}

/**
 * Returns a slice of the whole piece if it can be cut: a plain file of HDT, or of N-Triples, N-Quads or
 * Turtle in UTF-8, that can be read on its own.
 */
function wholeSliceOf(piece: Piece, options: Sharing): Slice | undefined {
  const { name, origin, size } = piece.document;
  if (
    origin.kind !== 'file' ||
    piece.kind === 'patch' ||
    options.relabel ||
    isOneOfSeveral(piece)
  ) {
    return undefined;
  }
  const head = readAt(origin.path, 0, SNIFF_BYTES);
  if (isHdt(head) && (options.syntax ?? 'hdt') === 'hdt') {
    return { syntax: 'hdt', bytes: [0, size] };
  }
  if (formatOf(COMPRESSIONS, head) || isZip(head) || isTar(head)) return undefined;
  const encoding = detectEncoding(name, head, options.encoding);
  const syntax =
    options.syntax ?? sniffSyntax(head.subarray(encoding.markBytes), syntaxOfName(name));
  if (!isUtf8Encoding(encoding)) return undefined;
  if (isLineSyntax(syntax)) return { syntax: 'nquads', bytes: [encoding.markBytes, size] };
  // A lenient build counts its repairs by line, and a slice does not know its line numbers.
  if (syntax !== 'turtle' || !options.cutsTurtle || options.lenient) return undefined;
  const text = readAt(origin.path, encoding.markBytes, MIN_SHARE / 4);
  const preamble = text.subarray(0, PREAMBLE.exec(text.toString('latin1'))?.[0].length);
  return isUtf8(preamble)
    ? {
        syntax,
        bytes: [encoding.markBytes + preamble.length, size],
        preamble: preamble.toString(),
      }
    : undefined;
}

/** Cuts the piece in two, so that the first has about this weight. Returns undefined if it cannot be cut. */
function cut(
  whole: ScanPiece,
  weight: number,
  options: Sharing,
): [ScanPiece, ScanPiece] | undefined {
  if (Math.min(weight, weightOf(whole) - weight) < MIN_SHARE / 2) return undefined;
  const slice = whole.slice ?? wholeSliceOf(whole, options);
  if (!slice) return undefined;
  const [start, end] = slice.bytes;
  let middle = start + Math.floor(((end - start) * weight) / weightOf(whole));
  if (slice.syntax === 'hdt') {
    if (Math.min(middle - start, end - middle) < MIN_HDT_BYTES) return undefined;
  } else {
    const text = readAt(whole.document.origin.path, middle, MIN_SHARE / 4).toString('latin1');
    const found = (slice.syntax === 'turtle' ? STATEMENT_END : /\n/).exec(text);
    if (!found) return undefined;
    middle += found.index + found[0].length;
    if (middle >= end) return undefined;
  }
  return [
    { ...whole, slice: { ...slice, bytes: [start, middle] } },
    { ...whole, slice: { ...slice, bytes: [middle, end] } },
  ];
}

export interface Assignment {
  readonly pieces: readonly ScanPiece[];
  readonly untaken: Int32Array | undefined;
  readonly isBackward: boolean;
}

/**
 * Weights are only guesses, so two neighbouring workers start at opposite ends of their joint share, and
 * read until they meet.
 */
export function pairUp(shares: readonly ScanPiece[][]): Assignment[] {
  return shares.flatMap((_, i) => {
    if (i % 2 === 1) return [];
    const pair = shares.slice(i, i + 2);
    const pieces = pair.flat();
    // A tar file can only be read forwards.
    if (
      pair.length < 2 ||
      pieces.length < MIN_PAIRED_PIECES ||
      pieces.some(({ document }) => document.origin.kind === 'tar')
    ) {
      return pair.map(alone);
    }
    const untaken = new Int32Array(new SharedArrayBuffer(4)).fill(pieces.length);
    return [
      { pieces, untaken, isBackward: false },
      { pieces: pieces.toReversed(), untaken, isBackward: true },
    ];
  });
}

export function alone(pieces: readonly ScanPiece[]): Assignment {
  return { pieces, untaken: undefined, isBackward: false };
}

export function shareOut(
  pieces: readonly ScanPiece[],
  workers: number,
  options: Sharing,
): ScanPiece[][] {
  const total = pieces.reduce((sum, piece) => sum + weightOf(piece), 0);
  const count = Math.max(1, Math.min(workers, Math.floor(total / MIN_SHARE)));
  const shares: ScanPiece[][] = Array.from({ length: count }, () => []);
  const pending = pieces.toReversed();
  let done = 0;
  shares.forEach((share, index) => {
    const goal = index + 1 === count ? Number.POSITIVE_INFINITY : (total * (index + 1)) / count;
    for (let piece = pending.pop(); piece; piece = pending.pop()) {
      const room = Math.floor(goal - done);
      const halves = weightOf(piece) > room ? cut(piece, room, options) : undefined;
      if (!halves && weightOf(piece) > 2 * room) {
        pending.push(piece);
        return;
      }
      share.push(halves?.[0] ?? piece);
      done += weightOf(halves?.[0] ?? piece);
      if (halves) pending.push(halves[1]);
    }
  });
  return shares.filter((share) => share.length > 0);
}
