/** Stage 1: shares the pieces out among the workers, and gathers their runs and their findings. */

import { VrdfError } from '../../common/errors.js';
import { groupBy } from '../../common/group-by.js';
import type { ReadingRecord } from '../../format/reading-record.js';
import type { VersionNotes } from '../../format/version-table.js';
import { checkUnchanged } from '../../input/document/bytes/origins.js';
import { isChangePiece, type Piece } from '../../input/plan.js';
import type { BuildContext } from '../context.js';
import type { BuildJob } from '../job.js';
import { tableBytesFor } from '../options/resources.js';
import type { SortedRun } from '../spool/run.js';
import { removeFilesOf } from '../spool/spool.js';
import { Converter } from './convert.js';
import { type Findings, notesWithFaults, recordWithFindings } from './findings.js';
import type { SpooledPart } from './rank-blank-nodes.js';
import { alone, pairUp, shareOut } from './share-out.js';
import { isWorthUnpacking, newRing } from './unpacking.js';
import { offerExclusion } from './unreadable.js';

/**
 * Larger tables miss the processor's caches more. That pays only where they catch the repeats of
 * dumps.
 */
const PLAIN_TABLE_BYTES = 2 ** 28;

interface Round {
  readonly runs: SortedRun[];
  readonly findings: Findings;
}

async function scanPieces(
  pieces: readonly Piece[],
  context: BuildContext,
  { cutsTurtle = true, isSurvey = false } = {},
): Promise<Round> {
  const { pool, workspace, meter, resources, reading: options } = context;
  const shares = shareOut(pieces, isSurvey ? 1 : pool.size, { ...options, cutsTurtle });
  let idle = isSurvey ? 0 : pool.size - shares.length;
  const assignments = idle > 0 ? shares.map(alone) : pairUp(shares);
  const repeats = pieces.filter((piece) => !isChangePiece(piece)).length > 1;
  const tableBytes = Math.min(
    tableBytesFor(resources, shares.length, pool.hasThreads),
    repeats ? Number.POSITIVE_INFINITY : PLAIN_TABLE_BYTES,
  );
  const results = await Promise.all(
    assignments.map(async ({ pieces: share, untaken }) => {
      const documents = share.filter(isWorthUnpacking).map((piece) => piece.document);
      const ring = documents.length > 0 && idle-- > 0 ? newRing() : undefined;
      const unpacking = ring && pool.run('unpack', { documents, ring, progress: meter.newCell() });
      const scanning = pool.run('scan', {
        ring,
        untaken,
        isSurvey,
        pieces: share,
        options,
        repeats,
        tableBytes,
        spoolPath: workspace.temporary(),
        blankNodesPath: workspace.temporary(),
        scratchPath: workspace.temporary(),
        progress: meter.newCell(),
      });
      return (await Promise.all([scanning, unpacking]))[0];
    }),
    // A file that changed explains any fault that was found in it.
  ).finally(() => checkUnchanged(pieces.map((piece) => piece.document)));
  const runs = results.flatMap((result) => result.runs);
  const findings = results.flatMap((result, i) => {
    const own = result.findings.map(
      ([piece, finding]) => [assignments[i].pieces[piece], finding] as const,
    );
    return assignments[i].isBackward ? own.reverse() : own;
  });
  if (findings.some(([, { stretch }]) => stretch === 'failed')) {
    // Read whole, the file either is sound or shows where its fault is.
    removeFilesOf(runs.map((run) => run.events));
    meter.restart();
    return scanPieces(pieces, context, { cutsTurtle: false });
  }
  for (const warning of results.flatMap((result) => result.warnings)) context.warn(warning);
  return { runs: [...runs, ...(await labelStretches(findings, tableBytes, context))], findings };
}

/** Anonymous nodes get their labels from their whole file. */
async function labelStretches(
  findings: Findings,
  tableBytes: number,
  { pool, workspace }: BuildContext,
): Promise<SortedRun[]> {
  const stretches = findings.flatMap(([piece, { stretch }]) =>
    typeof stretch === 'object' ? [{ piece, ...stretch }] : [],
  );
  const runs = [
    ...groupBy(
      stretches,
      ({ piece }) => `${piece.versions[0]} ${piece.document.origin.path}`,
    ).values(),
  ]
    .filter((own) => own.some(({ isWaiting }) => isWaiting))
    .map((own) =>
      pool.run('labelFile', {
        piece: own[0].piece,
        nodes: own.map(({ nodes }) => nodes),
        spoolPath: workspace.temporary(),
        tableBytes,
      }),
    );
  return (await Promise.all(runs)).flat();
}

/** Each worker takes one stretch of the new versions. */
async function rankStretches(
  parts: readonly SpooledPart[],
  job: BuildJob,
  { pool, workspace, resources }: BuildContext,
): Promise<SortedRun[]> {
  if (parts.length === 0) return [];
  const count = job.versions.length - job.firstNew;
  const workers = Math.min(pool.size, count);
  const tableBytes = Math.min(
    PLAIN_TABLE_BYTES,
    tableBytesFor(resources, workers, pool.hasThreads),
  );
  const startOf = (worker: number): number => job.firstNew + Math.floor((count * worker) / workers);
  const runs = Array.from({ length: workers }, (_, worker) =>
    pool.run('rankBlankNodes', {
      parts,
      stretch: [startOf(worker), startOf(worker + 1)],
      spoolPath: workspace.temporary(),
      tableBytes,
    }),
  );
  return (await Promise.all(runs)).flat();
}

function unreadableIn(findings: Findings): Piece[] {
  return findings.flatMap(([piece, { unreadable }]) => (unreadable ? [piece] : []));
}

/** Converts the pieces that need it, and scans all. The findings are about the given pieces. */
async function convertAndScan(
  given: readonly Piece[],
  converter: Converter,
  context: BuildContext,
): Promise<Round> {
  let readable: readonly Piece[] | undefined;
  try {
    const { pieces, originals, failures } = await converter.convert(given);
    readable = pieces;
    const { runs, findings } = await scanPieces(pieces, context);
    return {
      runs,
      findings: [
        ...failures,
        ...findings.map(([piece, finding]) => [originals.get(piece) ?? piece, finding] as const),
      ],
    };
  } catch (error) {
    throw await offerExclusion(error, readable ?? given, async (others) => {
      if (!readable) return [];
      // The other workers may have much left to read.
      await context.pool.renew();
      return (await scanPieces(others, context, { isSurvey: true })).findings;
    });
  }
}

export async function scanStage(
  job: BuildJob,
  context: BuildContext,
): Promise<{ runs: SortedRun[]; notes: readonly VersionNotes[]; record: ReadingRecord }> {
  const pieces = job.pieces.filter(({ kind }) => kind !== 'archive');
  const converter = new Converter(context);
  const rounds = [await convertAndScan(pieces, converter, context)];
  const { findings } = rounds[0];
  if (
    unreadableIn(findings).length === job.pieces.length &&
    job.pieces.length > 0 &&
    !job.record.part
  ) {
    throw new VrdfError(
      'BAD_INPUT',
      `no revision can be read. The first: ${findings[0][1].unreadable}`,
    );
  }
  for (;;) {
    const standIns = job.standIns?.(unreadableIn(rounds[rounds.length - 1].findings)) ?? [];
    if (standIns.length === 0) break;
    rounds.push(await convertAndScan(standIns, converter, context));
  }
  const parts = rounds.flatMap((round) =>
    round.findings.flatMap(([, { blankNodes }]) => blankNodes ?? []),
  );
  return {
    runs: [...rounds.flatMap((round) => round.runs), ...(await rankStretches(parts, job, context))],
    notes: notesWithFaults(job.versions, findings, context.warn),
    record: recordWithFindings(job, findings, context.warn),
  };
}
