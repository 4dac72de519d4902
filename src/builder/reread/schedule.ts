/**
 * Existing archives as inputs, for `append`, `merge` and `compact`. Their terms and their triples are in
 * order already, so neither is hashed or sorted again. Terms and triples are read in parallel.
 */

import { formatBytes } from '../../common/units.js';
import { VrdfError } from '../../common/vrdf-error.js';
import { checkUnchanged } from '../../input/document/bytes/origins.js';
import type { Piece } from '../../input/plan.js';
import type { BuildContext } from '../context.js';
import type { Extent } from '../spool/spool.js';
import type { ArchiveTerms } from './terms-task.js';

/** The memory that the caches of an open archive take. */
const READER_BYTES = 96 * 2 ** 20;

export interface Reread {
  readonly runs: readonly ArchiveTerms[];
  /** For each archive, its batches of events. They may still be being written. */
  readonly batches: Promise<Extent[][]>;
}

/**
 * Uses at most a quarter of the memory budget while the scan runs. If memory is short, the tasks run one at
 * a time, and all have ended when the promise resolves.
 */
export async function reread(
  pieces: readonly Piece[],
  { pool, workspace, meter, resources }: BuildContext,
): Promise<Reread> {
  const largest = pieces.reduce((most, { document }) => Math.max(most, document.size), 0);
  if (largest > resources.memory) {
    throw new VrdfError(
      'LIMIT',
      `an archive of ${formatBytes(largest)} is read whole, and the memory budget is ${formatBytes(resources.memory)}. Raise --memory.`,
    );
  }
  const isTight = pool.size * (largest + READER_BYTES) > resources.dataBytes / 4;
  let previous: Promise<unknown> = Promise.resolve();
  const start = <Result>(task: () => Promise<Result>): Promise<Result> => {
    const result = isTight ? previous.then(task) : task();
    previous = result;
    return result;
  };
  const runs = Promise.all(
    pieces.map((piece) =>
      start(() => pool.run('rereadTerms', { piece, spoolPath: workspace.temporary() })),
    ),
  );
  const batches = Promise.all(
    pieces.map((piece) =>
      start(() =>
        pool.run('rereadTriples', {
          piece,
          spoolPath: workspace.temporary(),
          progress: meter.newCell(),
        }),
      ),
    ),
  ).finally(() => checkUnchanged(pieces.map(({ document }) => document)));
  // Avoids an unhandled rejection. The code that awaits the batches later still gets the error.
  batches.catch(() => undefined);
  const [ended] = await Promise.all([runs, isTight && batches]);
  return { runs: ended, batches };
}

/** `ranks` holds, for each archive, the ranks that the merge stage gave its terms. */
export async function orderArchives(
  { runs, batches }: Reread,
  ranks: readonly Extent[],
  { pool }: BuildContext,
): Promise<Extent[]> {
  const tasks = (await batches).flatMap((own, i) => {
    const share = Math.ceil(own.length / pool.size);
    return Array.from({ length: own.length && Math.ceil(own.length / share) }, (_, part) =>
      pool.run('orderEvents', {
        batches: own.slice(part * share, (part + 1) * share),
        ownRanks: runs[i].ownRanks,
        ranks: ranks[i],
      }),
    );
  });
  return (await Promise.all(tasks)).flat();
}
