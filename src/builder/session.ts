/** What `build`, `append` and `merge` share: a workspace, threads, progress and clearing up. */

import { badOption, explainSystemError, VrdfError } from '../errors.js';
import { MAX_VERSIONS } from '../format/version-table.js';
import type { ReadOptions } from '../input/document/read-options.js';
import type { Discovery } from '../input/history/discovery.js';
import type { Plan } from '../input/plan.js';
import { Workspace } from '../safe-write/workspace.js';
import { formatCount } from '../units.js';
import type { Settings } from './options/choices.js';
import type { BuildSummary, RunOptions } from './options/options.js';
import { resolveSettings } from './options/presets.js';
import { resolveResources } from './options/resources.js';
import { runPipeline } from './pipeline.js';
import { ProgressMeter } from './progress-meter.js';
import { Pool } from './threads/pool.js';

export interface Session extends Omit<Discovery, 'options'> {
  readonly pool: Pool;
}

export interface Job {
  readonly plan: Plan;
  readonly settings: Settings;
  readonly reading?: ReadOptions;
  /** Files that the output must not be. */
  readonly inputs: Iterable<string>;
  /** Those that the first versions must have, as they come from archives. */
  readonly digests?: Int32Array;
}

/** `prepare` runs once the output is locked. */
export async function writeArchive(
  output: string,
  replace: boolean,
  options: RunOptions,
  prepare: (session: Session) => Promise<Job>,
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
  signal.addEventListener('abort', () => void pool.close());
  options.signal?.addEventListener('abort', forward);
  if (options.signal?.aborted) forward();
  const meter = new ProgressMeter(options.onProgress, (error) => stop.abort(error));
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  try {
    const {
      plan,
      settings,
      reading = {},
      inputs,
      digests,
    } = await prepare({ pool, signal, warn, temporary: () => workspace.temporary() });
    workspace.protect(inputs);
    if (plan.versions.length > MAX_VERSIONS) {
      throw new VrdfError(
        'LIMIT',
        `an archive holds at most ${formatCount(MAX_VERSIONS)} versions. Split the history.`,
      );
    }
    meter.start(plan.pieces.reduce((sum, piece) => sum + piece.document.size, 0));
    const built = await runPipeline(plan, {
      ...resolveSettings(settings),
      reading,
      resources,
      pool,
      workspace,
      meter,
      warn,
    });
    const changed = digests?.findIndex((half, i) => half !== built.digests[i]) ?? -1;
    if (changed >= 0) {
      throw new VrdfError(
        'DAMAGED',
        `version ${changed >> 1} does not match its digest, so nothing was written. Run vrdf verify on the archives.`,
      );
    }
    signal.throwIfAborted();
    workspace.publish();
    const seconds = (performance.now() - started) / 1000;
    const { triples, bytes } = built;
    return {
      versions: plan.versions.length,
      triples,
      inputBytes: meter.bytesTotal,
      bytes,
      seconds,
      warnings: [...warnings],
    };
  } catch (error) {
    signal.throwIfAborted();
    throw explainSystemError(error);
  } finally {
    options.signal?.removeEventListener('abort', forward);
    meter.stop();
    await pool.close();
    workspace.remove();
  }
}
