/** Stage 1: shares the pieces out among the workers, and gathers their runs and their faults. */

import type { Faults, VersionNotes } from '../../format/version-table.js';
import type { Warn } from '../../input/document/document.js';
import type { FaultReport } from '../../input/document/fault-log.js';
import { standIns } from '../../input/history/layouts/git.js';
import type { Piece, Plan } from '../../input/plan.js';
import { counted, formatCount } from '../../units.js';
import type { BuildContext } from '../context.js';
import { tableBytesFor } from '../options/resources.js';
import type { Run } from '../spool/run.js';
import { shareOut } from './share-out.js';

const UNREADABLE: FaultReport = { skipped: { 'unreadable revision': 1 }, repaired: {}, places: {} };

/**
 * Larger tables miss the processor's caches more. That pays only where they catch the repeats of
 * dumps.
 */
const PLAIN_TABLE_BYTES = 2 ** 28;

interface Findings {
  readonly runs: Run[];
  readonly faults: [Piece, FaultReport][];
  readonly unreadable: Map<Piece, string>;
}

function largestArchiveIn(pieces: readonly Piece[]): number {
  return pieces.reduce(
    (most, { role, document }) => (role === 'archive' ? Math.max(most, document.size) : most),
    0,
  );
}

async function scanPieces(pieces: readonly Piece[], context: BuildContext): Promise<Findings> {
  const { pool, workspace, meter, resources, reading: options } = context;
  const shares = shareOut(pieces, pool.size, options);
  const repeats = pieces.filter((piece) => piece.role === 'dump').length > 1;
  const tableBytes = Math.min(
    tableBytesFor(resources, shares.map(largestArchiveIn)),
    repeats ? Number.POSITIVE_INFINITY : PLAIN_TABLE_BYTES,
  );
  const results = await Promise.all(
    shares.map((share) =>
      pool.run('scan', {
        pieces: share,
        options,
        tableBytes,
        spoolPath: workspace.temporary(),
        progress: meter.newCell(),
      }),
    ),
  );
  for (const warning of results.flatMap((result) => result.warnings)) context.warn(warning);
  const ofPieces = <Value>(lists: [number, Value][][]): [Piece, Value][] =>
    lists.flatMap((list, share) =>
      list.map(([piece, value]): [Piece, Value] => [shares[share][piece], value]),
    );
  return {
    runs: results.flatMap((result) => result.runs),
    faults: ofPieces(results.map((result) => result.faults)),
    unreadable: new Map(ofPieces(results.map((result) => result.unreadable))),
  };
}

/** With its causes in one order, so that equal faults are equal bytes. */
function sumFaults(reports: readonly Faults[]): Faults {
  const sum = (key: keyof Faults): Record<string, number> => {
    const totals = new Map<string, number>();
    for (const [cause, count] of reports.flatMap((report) => Object.entries(report[key]))) {
      totals.set(cause, (totals.get(cause) ?? 0) + count);
    }
    return Object.fromEntries([...totals].sort(([a], [b]) => (a < b ? -1 : 1)));
  };
  return { skipped: sum('skipped'), repaired: sum('repaired') };
}

function warnOfFaults(reports: readonly FaultReport[], warn: Warn): void {
  for (const [verb, counts] of Object.entries<Record<string, number>>({ ...sumFaults(reports) })) {
    const causes = Object.entries(counts).map(([cause, count]) => {
      return `\n  ${formatCount(count)} × ${cause}, first at ${reports.find((report) => report.places[cause])?.places[cause]}`;
    });
    const total = Object.values(counts).reduce((sum, count) => sum + count, 0);
    if (total > 0) warn(`${verb} ${counted(total, 'line')}:${causes.join('')}`);
  }
}

export async function scanStage(
  plan: Plan,
  context: BuildContext,
): Promise<{ runs: Run[]; notes: VersionNotes[] }> {
  const { runs, faults, unreadable } = await scanPieces(plan.pieces, context);
  warnOfFaults(
    faults.map(([, report]) => report),
    context.warn,
  );
  for (const [piece, cause] of unreadable) {
    context.warn(
      `an unreadable revision keeps the earlier content: ${cause.replace(/ Mend it\b.*/s, '')}`,
    );
    faults.push([piece, UNREADABLE]);
  }
  const again =
    unreadable.size > 0
      ? (await scanPieces(standIns(plan.pieces, new Set(unreadable.keys())), context)).runs
      : [];

  const reports = new Map<number, Faults[]>();
  for (const [{ versions }, report] of faults) {
    for (let i = 0; i < versions.length; i += 2) {
      for (let version = versions[i]; version <= versions[i + 1]; version++) {
        if (!reports.get(version)?.push(report)) reports.set(version, [report]);
      }
    }
  }
  const notes = plan.versions.map((version, index) => {
    const all = [...(version.faults ? [version.faults] : []), ...(reports.get(index) ?? [])];
    return all.length > 0 ? { ...version, faults: sumFaults(all) } : version;
  });
  return { runs: [...runs, ...again], notes };
}
