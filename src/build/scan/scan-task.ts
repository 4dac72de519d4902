import { explainSystemError } from '../../errors.js';
import { contentOf, readRange } from '../../input/content.js';
import type { Piece } from '../../input/plan.js';
import { SyntaxFault } from '../../terms/canonical.js';
import { changeDetail, type Run } from '../run.js';
import { SpoolWriter } from '../spool.js';
import { Collector, type Target } from './collector.js';
import { FaultLog } from './fault-log.js';
import { LineScanner } from './line-scanner.js';

export interface ScanJob {
  readonly pieces: readonly Piece[];
  readonly spoolPath: string;
  readonly tableBytes: number;
  /** One shared cell, for the bytes read so far. */
  readonly progress: Float64Array;
}

function targetOf({ role, versions }: Piece): Target {
  if (role === 'dump') return { holds: true, events: versions };
  // Deletions apply before additions.
  return { holds: false, events: [versions[0], changeDetail(0, role === 'added')] };
}

function countLinesBefore({ document, bytes }: Piece): number {
  let lines = 0;
  let previous = 0;
  for (const chunk of readRange(document.origin.path, 0, bytes?.[0] ?? 0, () => undefined)) {
    for (let i = 0; i < chunk.length; previous = chunk[i++]) {
      if (chunk[i] === 0x0d || (chunk[i] === 0x0a && previous !== 0x0d)) lines++;
    }
  }
  return lines;
}

export async function scan({ pieces, spoolPath, tableBytes, progress }: ScanJob): Promise<Run[]> {
  const spool = new SpoolWriter(spoolPath);
  try {
    const collector = new Collector(spool, tableBytes);
    for (const piece of pieces) {
      const faults = new FaultLog(piece.document.name, false, () => countLinesBefore(piece));
      const targetOfGraph = (): never => {
        throw new SyntaxFault('a triple has a fourth term');
      };
      const scanner = new LineScanner(
        collector,
        { target: targetOf(piece), targetOfGraph, scope: '' },
        faults,
      );
      await scanner
        .read(contentOf(piece, (count) => void (progress[0] += count)))
        .catch((error) => {
          throw explainSystemError(error, piece.document.name);
        });
    }
    collector.spill();
    return collector.runs;
  } finally {
    spool.close();
  }
}
