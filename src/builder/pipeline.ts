/** The stages of a build, from a plan to a finished draft of the archive. */

import { wholeVersions } from '../input/plan.js';
import { placesIn, reorderLineage, storedOrder } from './branches/stored-order.js';
import type { BuildContext } from './context.js';
import { encodeStage } from './encode/schedule.js';
import { checkVerLayerFits } from './encode/ver-layer-fit.js';
import type { Folded } from './fold/folded.js';
import { foldStage } from './fold/schedule.js';
import type { BuildJob } from './job.js';
import { mergeStage } from './merge/schedule.js';
import { reread } from './reread/schedule.js';
import { scanStage } from './scan/schedule.js';
import type { Extent } from './spool/spool.js';
import { writeStage } from './write/schedule.js';

/** A rough upper bound, used to decide whether the scan's memory must be freed before the next stage. */
const TABLE_BYTES_PER_SPILLED = 8;

export interface Built {
  readonly triples: number;
  readonly bytes: number;
  /** In the job's order of versions. */
  readonly digests: Int32Array;
}

/** The stages up to the distinct triples and their histories. */
export async function readAndFold(
  job: BuildJob,
  context: BuildContext,
): Promise<{ scanned: Awaited<ReturnType<typeof scanStage>>; terms: Extent; folded: Folded }> {
  const { pool, meter } = context;
  const archives = await reread(
    job.pieces.filter(({ kind }) => kind === 'archive'),
    context,
  );
  const scanned = await scanStage(job, context);
  const { runs } = scanned;
  const spilled = runs
    .flatMap(({ terms, events }) => [terms, events])
    .reduce((sum, { start, end }) => sum + end - start, 0);
  if (spilled * TABLE_BYTES_PER_SPILLED > context.resources.dataBytes) {
    await archives.batches.then(() => pool.renew());
  }
  meter.enter('merge');
  const { terms, termCount, events } = await mergeStage(runs, context, archives);
  const folded = await foldStage(events, termCount, job, context);
  return { scanned, terms, folded };
}

export async function runPipeline(job: BuildJob, context: BuildContext): Promise<Built> {
  const { meter, pool, workspace } = context;
  const read = await readAndFold(job, context);
  let { folded } = read;
  let { notes } = read.scanned;
  let { lineage } = job;
  // Only new dumps are watched, because only they could be read again with other labels.
  let watched = wholeVersions(job).fill(0, 0, Math.max(1, job.firstNew));
  for (const version of Object.keys(lineage.parents)) watched[+version] = 0;
  const order = storedOrder(lineage, notes.length);
  if (order) {
    folded = await pool.run('reorderHistories', {
      folded,
      order,
      historiesPath: workspace.temporary(),
    });
    notes = order.map((version) => notes[version]);
    lineage = reorderLineage(lineage, order);
    watched = Uint8Array.from(order, (version, place) =>
      place in lineage.parents ? 0 : watched[version],
    );
  }
  checkVerLayerFits(context.encoding, folded, context.resources.memory);
  meter.enter('encode');
  const encoded = await encodeStage(read.terms, folded, watched, context);
  meter.enter('write');
  const bytes = await writeStage(encoded, { ...read.scanned, notes, lineage }, folded, context);
  const places = order && placesIn(order);
  const digests = encoded.digests.map((half, i, all) =>
    places ? all[2 * places[i >> 1] + (i & 1)] : half,
  );
  return { triples: folded.count, digests, bytes };
}
