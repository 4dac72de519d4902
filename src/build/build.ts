import { explainSystemError } from '../errors.js';
import { discover } from '../input/discover.js';
import { planVersions } from '../input/layout.js';
import { type BuildOptions, type BuildSummary, resolveResources } from './options.js';
import { runPipeline } from './pipeline.js';
import { Pool } from './pool.js';
import { ProgressMeter } from './progress-meter.js';
import { resolveSettings } from './settings.js';
import { Workspace } from './workspace.js';

export async function buildArchive(options: BuildOptions): Promise<BuildSummary> {
  const started = performance.now();
  const { settings, encoding } = resolveSettings(options);
  const resources = resolveResources(options);
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...(options.signal ? [options.signal] : [])]);
  const workspace = new Workspace(options.output, options.force ?? false);
  const pool = new Pool(resources.workers, signal);
  const meter = new ProgressMeter(options.onProgress, (error) => failure.abort(error));
  signal.addEventListener('abort', () => void pool.close());
  try {
    const plan = planVersions(discover(options.inputs, warn));
    meter.start(plan.pieces.reduce((sum, piece) => sum + piece.document.size, 0));
    const built = await runPipeline(plan, {
      settings,
      encoding,
      resources,
      pool,
      workspace,
      meter,
      warn,
    });
    workspace.publish();
    const seconds = (performance.now() - started) / 1000;
    return {
      versions: plan.versions.length,
      inputBytes: meter.bytesTotal,
      ...built,
      seconds,
      warnings,
    };
  } catch (error) {
    throw explainSystemError(error);
  } finally {
    meter.stop();
    await pool.close();
    workspace.remove();
  }
}
