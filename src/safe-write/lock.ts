/**
 * The hidden folder of a writer is also its lock. Each writer makes its own and then looks for others. So
 * two writers may both back off, but they can never both proceed.
 */

import { basename, dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { explainSystemError, VrdfError } from '../common/errors.js';
import { Claim, shortHash, sweep } from './claim.js';

const ATTEMPTS = 4;

/** Makes the hidden folder for `output`, which the user calls `path`. */
export async function lock(path: string, output: string): Promise<Claim> {
  const [parent, target] = [dirname(output), shortHash(basename(output))];
  for (let attempt = 1; ; attempt++) {
    const claim = await Claim.make(parent, target).catch((error: unknown) => {
      throw explainSystemError(error, path);
    });
    const rival = (await sweep(parent, target)).find((other) => other !== claim.path);
    if (rival === undefined) return claim;
    claim.release();
    if (attempt === ATTEMPTS) {
      throw new VrdfError(
        'BUSY',
        `another vrdf is writing ${path}. Try again when it has finished. If no vrdf is running, remove ${rival}.`,
      );
    }
    await setTimeout(10 + Math.random() * 60);
  }
}
