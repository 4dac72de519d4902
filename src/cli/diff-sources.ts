/** Opens two files, two folders or two commits as an archive of two versions. */

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildTwoVersions, type TwoVersionOptions } from '../builder/operations.js';
import { explainSystemError } from '../common/errors.js';
import type { Store } from '../query/store.js';
import { warn } from './messages.js';
import { openStore } from './open.js';
import { interruptibly } from './write-command.js';

/** The archive is in memory, and its file is gone, by the time that it is returned. */
export async function storeOfTwoVersions(
  options: Omit<TwoVersionOptions, 'output'>,
): Promise<Store> {
  let store: Store | undefined;
  await interruptibly(async (signal) => {
    let folder: string | undefined;
    try {
      folder = mkdtempSync(join(tmpdir(), 'vrdf-'));
      const output = join(folder, 'diff.vrdf');
      (await buildTwoVersions({ ...options, output, signal })).warnings.forEach(warn);
      store = await openStore(output, Number.POSITIVE_INFINITY);
    } catch (error) {
      throw explainSystemError(error);
    } finally {
      if (folder) rmSync(folder, { recursive: true, force: true });
    }
  });
  return store as Store;
}
