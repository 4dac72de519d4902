import { explainSystemError } from '../errors.js';
import { planInputs } from '../input/plan-inputs.js';
import {
  type BuildOptions,
  type BuildSummary,
  resolveReading,
  resolveResources,
} from './options.js';
import { runPipeline } from './pipeline.js';
import { Pool } from './pool.js';
import { ProgressMeter } from './progress-meter.js';
import { resolveSettings } from './settings.js';
import { Workspace } from './workspace.js';

export async function buildArchive(options: BuildOptions): Promise<BuildSummary> {
  const started = performance.now();
  const { settings, encoding } = resolveSettings(options);
  const resources = resolveResources(options);
  const reading = resolveReading(options);
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...(options.signal ? [options.signal] : [])]);
  const workspace = await Workspace.open(options.output, {
    replace: options.force ?? false,
    temp: options.temp,
  });
  const pool = new Pool(resources.workers, signal);
  const meter = new ProgressMeter(options.onProgress, (error) => failure.abort(error));
  signal.addEventListener('abort', () => void pool.close());
  try {
    const plan = await planInputs(options, [], {
      options,
      signal,
      warn,
      temporary: () => workspace.temporary(),
    });
    workspace.protect(new Set(plan.pieces.map((piece) => piece.document.origin.path)));
    meter.start(plan.pieces.reduce((sum, piece) => sum + piece.document.size, 0));
    const built = await runPipeline(plan, {
      settings,
      encoding,
      reading,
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
      warnings: [...warnings],
    };
  } catch (error) {
    throw explainSystemError(error);
  } finally {
    meter.stop();
    await pool.close();
    workspace.remove();
  }
}
