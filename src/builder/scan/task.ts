/** A worker's share of the scan: reads its pieces in order, and spills them as runs. */

import { explainSystemError, VrdfError } from '../../errors.js';
import { readFully, withFile } from '../../format/node-file.js';
import { watched } from '../../input/document/bytes/chunks.js';
import { openEach } from '../../input/document/bytes/origins.js';
import { FaultLog, type FaultReport } from '../../input/document/fault-log.js';
import type { ReadOptions } from '../../input/document/read-options.js';
import type { Piece } from '../../input/plan.js';
import type { Run } from '../spool/run.js';
import { SpoolWriter } from '../spool/spool.js';
import { Collector } from './collector.js';
import { readArchive } from './read-archive.js';
import { PieceReader } from './read-piece.js';

export interface ScanJob {
  readonly pieces: readonly Piece[];
  readonly options: ReadOptions;
  readonly spoolPath: string;
  readonly tableBytes: number;
  /** One shared cell, for the bytes read so far. */
  readonly progress: Float64Array;
}

export interface Scanned {
  readonly runs: Run[];
  /** By the index of a piece in the job. */
  readonly faults: [piece: number, report: FaultReport][];
  readonly unreadable: [piece: number, cause: string][];
  readonly warnings: string[];
}

function countLinesBefore({ document, bytes }: Piece): number {
  const end = bytes?.[0] ?? 0;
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

export async function scan({
  pieces,
  options,
  spoolPath,
  tableBytes,
  progress,
}: ScanJob): Promise<Scanned> {
  const spool = new SpoolWriter(spoolPath);
  try {
    const collector = new Collector(spool, tableBytes);
    const scanned: Scanned = { runs: collector.runs, faults: [], unreadable: [], warnings: [] };
    const warn = (message: string): void => void scanned.warnings.push(message);
    const lenient = options.lenient ?? false;
    for await (const [piece, open] of openEach(
      pieces.map((piece, index) => ({ ...piece, index })),
    )) {
      if (piece.role === 'archive') {
        readArchive(piece, collector, (bytes) => void (progress[0] += bytes));
        continue;
      }
      const faults = new FaultLog(piece.document.name, lenient, () => countLinesBefore(piece));
      const mayFail = lenient && piece.revisionOf !== undefined;
      const stored = watched(open(), (chunk) => void (progress[0] += chunk.length));
      try {
        await new PieceReader(piece, collector, options, faults, warn).read(
          stored,
          mayFail ? open : undefined,
        );
        if (faults.report) scanned.faults.push([piece.index, faults.report]);
      } catch (error) {
        if (!(mayFail && error instanceof VrdfError && error.code === 'BAD_INPUT')) {
          throw explainSystemError(error);
        }
        scanned.unreadable.push([piece.index, error.message]);
      }
    }
    collector.spill();
    return scanned;
  } finally {
    spool.close();
  }
}
