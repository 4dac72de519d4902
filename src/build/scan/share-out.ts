/**
 * Gives each worker one stretch of the history. Neighbouring versions repeat each other, so a
 * worker that sees them in order meets few new triples, and its ranges of versions stay whole.
 */
import { readFully, withFile } from '../../format/node-file.js';
import { isPlainFile } from '../../input/content.js';
import { isCompressedName } from '../../input/names.js';
import type { Piece } from '../../input/plan.js';

/** Less work than this is not worth a worker, nor the cutting of a file. */
const MIN_SHARE = 1 << 20;
/** Opening a file takes about as long as scanning this many bytes. */
const FILE_WEIGHT = 1 << 14;
const COMPRESSED_WEIGHT = 16;

function weightOf({ document, bytes }: Piece): number {
  if (bytes) return bytes[1] - bytes[0];
  return FILE_WEIGHT + document.size * (isCompressedName(document.name) ? COMPRESSED_WEIGHT : 1);
}

/** The piece as two, cut at the first line end after `length` bytes; undefined if it cannot be. */
function cut(piece: Piece, length: number): [Piece, Piece] | undefined {
  const { origin, size } = piece.document;
  const [start, end] = piece.bytes ?? [0, size];
  if (length < MIN_SHARE / 2 || end - start - length < MIN_SHARE / 2) return undefined;
  if (!isPlainFile(origin.path)) return undefined;
  const window = new Uint8Array(MIN_SHARE / 4);
  withFile(origin.path, 'r', (fd) => readFully(fd, window, start + length));
  const lineEnd = window.indexOf(0x0a);
  if (lineEnd < 0) return undefined;
  const middle = start + length + lineEnd + 1;
  return [
    { ...piece, bytes: [start, middle] },
    { ...piece, bytes: [middle, end] },
  ];
}

export function shareOut(pieces: readonly Piece[], workers: number): Piece[][] {
  const total = pieces.reduce((sum, piece) => sum + weightOf(piece), 0);
  const count = Math.max(1, Math.min(workers, Math.floor(total / MIN_SHARE)));
  const shares: Piece[][] = Array.from({ length: count }, () => []);
  const pending = pieces.toReversed();
  let done = 0;
  shares.forEach((share, index) => {
    const goal = index + 1 === count ? Number.POSITIVE_INFINITY : (total * (index + 1)) / count;
    for (let piece = pending.pop(); piece; piece = pending.pop()) {
      const room = Math.floor(goal - done);
      const halves = weightOf(piece) > room ? cut(piece, room) : undefined;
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
