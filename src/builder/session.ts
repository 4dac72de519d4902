/** What `build`, `append` and `merge` share: a workspace, threads, progress and clearing up. */

import { badOption, explainSystemError, VrdfError } from '../common/errors.js';
import { formatCount } from '../common/units.js';
import { MAX_VERSIONS } from '../format/version-table.js';
import type { Discovery } from '../input/history/discovery.js';
import type { Piece } from '../input/plan.js';
import type { Selector } from '../query/selectors.js';
import { statOf } from '../safe-write/rename.js';
import { Workspace } from '../safe-write/workspace.js';
import type { BuildContext } from './context.js';
import type { BuildJob, BuildOutcome } from './job.js';
import { type BuildSummary, OPTION_KEYS, type RunOptions } from './options/options.js';
import { resolveSettings, THROWAWAY } from './options/presets.js';
import { resolveResources } from './options/resources.js';
import { readAndFold, runPipeline } from './pipeline.js';
import { ProgressMeter } from './progress-meter.js';
import { growSecondTier, runQuickly } from './quick/schedule.js';
import { weightOf } from './scan/share-out.js';
import type { ArchiveSummary } from './summarize-archive.js';
import { Pool } from './threads/pool.js';
import { withoutFloods } from './warnings.js';

/** Up to these sizes, a build on the calling thread has ended before other threads would have started. */
const TINY_WEIGHT = 2 ** 22;
const TINY_ARCHIVE_BYTES = 2 ** 16;

function isTiny(pieces: readonly Piece[]): boolean {
  const shareOf = (piece: Piece): number =>
    piece.kind === 'archive'
      ? piece.document.size / TINY_ARCHIVE_BYTES
      : weightOf(piece) / TINY_WEIGHT;
  return pieces.reduce((sum, piece) => sum + shareOf(piece), 0) <= 1;
}

export interface Session extends Pick<Discovery, 'signal' | 'warn' | 'temporary'> {
  summarize(archive: string, parent?: Selector): Promise<ArchiveSummary>;
  /** The digests of a job's versions. It writes no archive, and reports nothing. */
  digestsOf(job: BuildJob): Promise<Int32Array | undefined>;
}

async function digestsOf(job: BuildJob, context: BuildContext): Promise<Int32Array | undefined> {
  if (job.quickOn !== undefined) {
    return (await growSecondTier(job, job.quickOn, context))?.grown.digests;
  }
  const { terms, folded } = await readAndFold(job, context);
  const watched = new Uint8Array(job.versions.length);
  return (await context.pool.run('digest', { terms, folded, watched })).digests;
}

/** Only these commands have `--temp`. */
function withRemedyForSpace(error: unknown): unknown {
  if (
    !(
      error instanceof VrdfError &&
      error.code === 'IO' &&
      error.message.includes(': no space left')
    )
  ) {
    return error;
  }
  return new VrdfError('IO', `${error.message} --temp moves the temporary files.`, {
    cause: error.cause,
  });
}

/** `prepare` runs once the output is locked. It gives a job, or the outcome if nothing is to be done. */
export async function writeArchive(
  output: string,
  replace: boolean,
  options: RunOptions,
  prepare: (session: Session) => Promise<BuildJob | BuildOutcome>,
): Promise<BuildSummary> {
  const started = performance.now();
  if (typeof output !== 'string' || output === '' || output === '-') {
    throw badOption('output', output, "a file's path");
  }
  const resources = resolveResources(options);
  options.signal?.throwIfAborted();
  const workspace = await Workspace.open(output, { replace, temp: options.temp });

  const stop = new AbortController();
  const { signal } = stop;
  const forward = (): void => stop.abort(options.signal?.reason);
  const pool = new Pool(resources.workers, signal);
  if ((options.workers ?? 1) > 1) pool.useThreads();
  signal.addEventListener('abort', () => void pool.close());
  options.signal?.addEventListener('abort', forward);
  if (options.signal?.aborted) forward();
  const meter = new ProgressMeter(options.onProgress, (error) => stop.abort(error));
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  const summary = (outcome: BuildOutcome): BuildSummary => ({
    ...outcome,
    inputBytes: meter.bytesTotal,
    seconds: (performance.now() - started) / 1000,
    warnings: withoutFloods(warnings),
  });
  const contextOf = ({ settings, reading = {}, pieces, isComparison }: BuildJob): BuildContext => {
    if (!isTiny(pieces)) pool.useThreads();
    return {
      ...resolveSettings(settings),
      ...(isComparison && { encoding: THROWAWAY }),
      reading,
      resources,
      pool,
      workspace,
      meter,
      warn,
      signal,
    };
  };
  const silent = { meter: new ProgressMeter(undefined, () => undefined), warn: () => undefined };
  try {
    const miss = OPTION_KEYS.nearMissIn(options);
    if (miss) warn(`among the options, ${miss}`);
    const job = await prepare({
      summarize(archive, parent) {
        if ((statOf(archive)?.size ?? 0) > TINY_ARCHIVE_BYTES) pool.useThreads();
        return pool.run('summarizeArchive', { path: archive, parent });
      },
      signal,
      warn,
      temporary: () => workspace.temporary(),
      digestsOf: (trial) => digestsOf(trial, { ...contextOf(trial), ...silent }),
    });
    if (!('pieces' in job)) return summary(job);
    const { digests, layout } = job;
    workspace.protect(job.inputs);
    if (job.versions.length > MAX_VERSIONS) {
      throw new VrdfError(
        'LIMIT',
        `an archive holds at most ${formatCount(MAX_VERSIONS)} versions. Split the history.`,
      );
    }
    const context = contextOf(job);
    const sizeOf = (pieces: readonly Piece[]): number =>
      pieces.reduce((sum, piece) => sum + piece.document.size, 0);
    meter.start(sizeOf(job.pieces.filter(({ kind }) => !job.quickOn || kind !== 'archive')));
    const quick =
      job.quickOn === undefined ? undefined : await runQuickly(job, job.quickOn, context);
    const compacts = job.quickOn !== undefined && !quick;
    if (compacts) meter.restart(sizeOf(job.pieces));
    const built = quick ?? (await runPipeline(job, context));
    const changed = digests?.findIndex((half, i) => half !== built.digests[i]) ?? -1;
    if (changed >= 0) {
      throw new VrdfError(
        'DAMAGED',
        `version ${changed >> 1} does not match its digest, so nothing was written. Run vrdf verify on the archives.`,
      );
    }
    if (job.unchanged && job.isRepeat?.(built.digests)) {
      // They are about a version that is not added after all.
      warnings.clear();
      return summary(job.unchanged);
    }
    signal.throwIfAborted();
    workspace.publish(warn);
    return summary({
      versions: job.versions.length,
      triples: built.triples,
      bytes: built.bytes,
      ...(layout && { layout }),
      ...(job.startsAuthors && { startsAuthors: true }),
      ...(job.quickOn !== undefined && { compacted: compacts }),
    });
  } catch (error) {
    signal.throwIfAborted();
    throw withRemedyForSpace(explainSystemError(error));
  } finally {
    options.signal?.removeEventListener('abort', forward);
    meter.stop();
    await pool.close();
    workspace.remove();
  }
}
