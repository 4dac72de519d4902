/** Finds the files that are loaded by their path, and not imported. */
import { createRequire } from 'node:module';
import { VrdfError } from '../common/vrdf-error.js';

/** The path of a built file, by its name under "imports" in package.json. A bundler does not take those along. */
export function distFile(
  name: `#vrdf/${'explorer' | 'fetch-worker' | 'kernel' | 'server-worker' | 'worker'}`,
): string {
  try {
    return createRequire(import.meta.url).resolve(name);
  } catch (error) {
    const message = `vrdf cannot find its ${name.slice('#vrdf/'.length)} file. If this program is bundled, mark the package vrdf as external; otherwise install vrdf again.`;
    throw new VrdfError('WORKER_FAILED', message, { cause: error });
  }
}
