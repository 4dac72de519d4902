/** A worker's share of the scan: reads its pieces in order, and spills them as runs. */

import { VrdfError } from '../../common/vrdf-error.js';
import { readFully, withFile } from '../../format/node-file.js';
import type { BlankPart } from '../../input/document/blank-nodes/blank-part.js';
import { watched } from '../../input/document/bytes/chunks.js';
import { openEach } from '../../input/document/bytes/origins.js';
import { FaultLog, type FaultReport } from '../../input/document/fault-log.js';
import { syntaxOfName } from '../../input/document/file-names.js';
import type { PatchLinks } from '../../input/document/syntax/patch.js';
import { isLineSyntax } from '../../input/document/syntax/sniff.js';
import { isChangePiece, type Piece } from '../../input/plan.js';
import type { SortedRun } from '../spool/run.js';
import { type Extent, SpoolWriter } from '../spool/spool.js';
import { Collector } from './collector.js';
import type { SpooledPart } from './rank-blank-nodes.js';
import { type PieceJob, PieceReader } from './read-piece.js';
import type { ScanPiece } from './share-out.js';
import { StatementMemo } from './statements/memo.js';
import { isWorthUnpacking, Ring } from './unpacking.js';
import { passOver } from './unreadable.js';

export interface ScanJob extends PieceJob {
  readonly pieces: readonly ScanPiece[];
  /**
   * If two workers read the same pieces from opposite ends: a shared count of the pieces that neither has
   * taken.
   */
  readonly untaken: Int32Array | undefined;
  /** Whether the scan only looks for unreadable files, and so continues after each one. */
  readonly isSurvey: boolean;
  readonly spoolPath: string;
  readonly blankNodesPath: string;
  readonly tableBytes: number;
  /** The ring buffer through which another worker passes the decompressed pieces, if there is such a worker. */
  readonly ring: SharedArrayBuffer | undefined;
  /** One shared cell, for the bytes read so far. */
  readonly progress: Float64Array;
}

/** What a piece gave besides its triples. */
export interface Finding {
  readonly faults?: FaultReport | undefined;
  /** Why it could not be read at all. */
  readonly unreadable?: string;
  readonly prefixes?: ReadonlyMap<string, string> | undefined;
  readonly links?: PatchLinks | undefined;
  readonly blankNodes?: SpooledPart | undefined;
  /**
   * For a slice of a Turtle file: its blank nodes, and whether some still need labels. It is 'failed' if
   * the slice cannot be read on its own.
   */
  readonly stretch?: { readonly nodes: Extent; readonly isWaiting: boolean } | 'failed' | undefined;
}

export interface Scanned {
  readonly runs: SortedRun[];
  /** By the index of a piece in the job; most pieces have none. */
  readonly findings: [piece: number, finding: Finding][];
  readonly warnings: string[];
}

const MEMO_SHARE = 1 / 4;

function countLinesBefore({ document, slice }: ScanPiece): number {
  const end = slice?.bytes[0] ?? 0;
  if (end === 0) return 0;
  const chunk = new Uint8Array(1 << 20);
  let lines = 0;
  withFile(document.origin.path, 'r', (fd) => {
    for (let at = 0, previous = 0; at < end; at += chunk.length) {
      const count = readFully(fd, chunk.subarray(0, end - at), at);
      for (let i = 0; i < count; previous = chunk[i++]) {
        if (chunk[i] === 0x0d || (chunk[i] === 0x0a && previous !== 0x0d)) lines++;
      }
    }
  });
  return lines;
}

function spoolPart(piece: Piece, blanks: BlankPart, spool: SpoolWriter): SpooledPart {
  const groups = spool.save((out) => blanks.saveGroups(out));
  return {
    name: piece.document.name,
    versions: piece.versions,
    isMain: 'blankScope' in piece && piece.blankScope.kind === 'main',
    groups,
    triples: spool.save((out) => blanks.save(out)),
  };
}

export async function scan(job: ScanJob): Promise<Scanned> {
  const { options, progress } = job;
  const [spool, blankSpool] = [job.spoolPath, job.blankNodesPath].map(
    (path) => new SpoolWriter(path),
  );
  const ring = job.ring && new Ring(job.ring);
  try {
    const memoBytes =
      job.repeats &&
      job.pieces.some(
        (piece) =>
          !isChangePiece(piece) && !isLineSyntax(syntaxOfName(piece.document.name) ?? 'turtle'),
      )
        ? job.tableBytes * MEMO_SHARE
        : 0;
    const collector = new Collector(spool, job.tableBytes - memoBytes);
    const memo = memoBytes > 0 ? new StatementMemo(collector, memoBytes) : undefined;
    const scanned: Scanned = { runs: collector.runs, findings: [], warnings: [] };
    const warn = (message: string): void => void scanned.warnings.push(message);
    const lenient = options.lenient ?? false;
    for await (const [piece, open] of openEach(
      job.pieces.map((piece, index) => ({ ...piece, index })),
    )) {
      if (job.untaken && Atomics.sub(job.untaken, 0, 1) <= 0) break;
      const faults = new FaultLog(piece.document.name, lenient, () => countLinesBefore(piece));
      const reader = new PieceReader(piece, collector, faults, warn, job, memo);
      try {
        await reader.read(
          ring && isWorthUnpacking(piece)
            ? ring.read()
            : watched(open(), (chunk) => void (progress[0] += chunk.length)),
          lenient && piece.kind === 'revision' ? open : undefined,
        );
      } catch (error) {
        if (piece.slice?.syntax === 'turtle' && error instanceof VrdfError) {
          scanned.findings.push([piece.index, { stretch: 'failed' }]);
          return scanned;
        }
        const isSurveyed = job.isSurvey && error instanceof VrdfError;
        const unreadable = isSurveyed ? error.message : passOver(piece, error, lenient);
        scanned.findings.push([piece.index, { unreadable }]);
        continue;
      }
      const { prefixes, links, blankPart, blanks } = reader;
      const finding: Finding = {
        faults: faults.report,
        prefixes: prefixes.size > 0 ? prefixes : undefined,
        links,
        blankNodes: blankPart && spoolPart(piece, blankPart, blankSpool),
        stretch:
          piece.slice?.syntax !== 'turtle'
            ? undefined
            : { nodes: blankSpool.save((out) => blanks.save(out)), isWaiting: blanks.isWaiting },
      };
      if (Object.values(finding).some(Boolean)) scanned.findings.push([piece.index, finding]);
    }
    collector.spill();
    return scanned;
  } finally {
    ring?.close();
    spool.close();
    blankSpool.close();
  }
}
