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
import type { Piece } from '../../input/plan.js';

/** Less work than this is not worth a worker, nor the cutting of a file. */
const MIN_SHARE = 1 << 20;
/** Each worker checks a whole HDT file and compiles its reader, which a smaller share does not repay. */
const MIN_HDT_BYTES = 1 << 23;
/** Opening a file takes about as long as scanning this many bytes. */
const FILE_WEIGHT = 1 << 14;
const MIN_PAIRED_PIECES = 16;
/** Against a byte of plain N-Triples. */
const COMPRESSED_WEIGHT = 16;
const TURTLE_WEIGHT = 2;
const PARSED_WEIGHT = 32;
const HDT_WEIGHT = 8;

const PREAMBLE =
  /^(?:[ \t\r\n]|#[^\r\n]*[\r\n]|@?(?:prefix\s+[^\s:]*:|base)\s*<[^>]*>(?:\s*\.(?=\s))?)*/i;
/** A line that ends as a statement does, before one that starts as one does. Text in a long string seldom does both. */
const STATEMENT_END = /[^\p{L}]\.[ \t]*\r?\n(?=\s*(?:[<[]|[\w.-]*:\S*\s))/u;

export interface Sharing extends ReadOptions {
  readonly cutsTurtle: boolean;
}

function weightOf(piece: Piece): number {
  const { document, bytes } = piece;
  if (bytes) {
    return (
      (bytes[1] - bytes[0]) *
      (piece.isHdt ? HDT_WEIGHT : piece.preamble === undefined ? 1 : TURTLE_WEIGHT)
    );
  }
  const unpacking =
    isCompressedName(document.name) || document.origin.kind === 'zip' ? COMPRESSED_WEIGHT : 1;
  const syntax = syntaxOfName(document.name) ?? 'ntriples';
  const parsing = isLineSyntax(syntax)
    ? 1
    : syntax === 'hdt'
      ? HDT_WEIGHT
      : syntax === 'turtle'
        ? TURTLE_WEIGHT
        : PARSED_WEIGHT;
  return FILE_WEIGHT + document.size * unpacking * parsing;
}

function readAt(path: string, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(
    0,
    withFile(path, 'r', (fd) => readFully(fd, bytes, position)),
  );
}

/** The piece as all its bytes, if it is a plain file of HDT, of UTF-8 lines that need no others, or of Turtle. */
function asBytes(piece: Piece, options: Sharing): Piece | undefined {
  const {
    document: { name, origin, size },
    role,
    part,
  } = piece;
  if (origin.kind !== 'file' || role === 'patch' || options.relabel || part) {
    return undefined;
  }
  const head = readAt(origin.path, 0, SNIFF_BYTES);
  if (isHdt(head) && (options.syntax ?? 'hdt') === 'hdt') {
    return { ...piece, bytes: [0, size], isHdt: true };
  }
  if (formatOf(COMPRESSIONS, head) || isZip(head) || isTar(head)) return undefined;
  const encoding = detectEncoding(name, head, options.encoding);
  const syntax =
    options.syntax ?? sniffSyntax(head.subarray(encoding.markBytes), syntaxOfName(name));
  if (!isUtf8Encoding(encoding)) return undefined;
  if (isLineSyntax(syntax)) return { ...piece, bytes: [encoding.markBytes, size] };
  // A lenient build counts its repairs by their lines, which a stretch does not know.
  if (syntax !== 'turtle' || !options.cutsTurtle || options.lenient) return undefined;
  const text = readAt(origin.path, encoding.markBytes, MIN_SHARE / 4);
  const preamble = text.subarray(0, PREAMBLE.exec(text.toString('latin1'))?.[0].length);
  return isUtf8(preamble)
    ? {
        ...piece,
        bytes: [encoding.markBytes + preamble.length, size],
        preamble: preamble.toString(),
      }
    : undefined;
}

/** The piece as two, of which the first has about this weight; undefined if it cannot be cut. */
function cut(whole: Piece, weight: number, options: Sharing): [Piece, Piece] | undefined {
  if (Math.min(weight, weightOf(whole) - weight) < MIN_SHARE / 2) return undefined;
  const piece = whole.bytes ? whole : asBytes(whole, options);
  if (!piece?.bytes) return undefined;
  const [start, end] = piece.bytes;
  let middle = start + Math.floor(((end - start) * weight) / weightOf(whole));
  if (piece.isHdt && Math.min(middle - start, end - middle) < MIN_HDT_BYTES) return undefined;
  if (!piece.isHdt) {
    const text = readAt(piece.document.origin.path, middle, MIN_SHARE / 4).toString('latin1');
    const found = (piece.preamble === undefined ? /\n/ : STATEMENT_END).exec(text);
    if (!found) return undefined;
    middle += found.index + found[0].length;
    if (middle >= end) return undefined;
  }
  return [
    { ...piece, bytes: [start, middle] },
    { ...piece, bytes: [middle, end] },
  ];
}

export interface Assignment {
  readonly pieces: readonly Piece[];
  readonly untaken: Int32Array | undefined;
  readonly isBackward: boolean;
}

/** Weights are only guesses. So two neighbours read their shares from the outer ends, and go on until they meet. */
export function pairUp(shares: readonly Piece[][]): Assignment[] {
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

export function alone(pieces: readonly Piece[]): Assignment {
  return { pieces, untaken: undefined, isBackward: false };
}

export function shareOut(pieces: readonly Piece[], workers: number, options: Sharing): Piece[][] {
  const total = pieces.reduce((sum, piece) => sum + weightOf(piece), 0);
  const count = Math.max(1, Math.min(workers, Math.floor(total / MIN_SHARE)));
  const shares: Piece[][] = Array.from({ length: count }, () => []);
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
