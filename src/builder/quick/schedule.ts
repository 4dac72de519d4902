/** `append --quick`: the new versions are scanned as in any build, and then only the second tier is encoded. */

import { wholeVersions } from '../../input/plan.js';
import type { BuildContext } from '../context.js';
import { warnOfChanges } from '../fold/schedule.js';
import type { BuildJob } from '../job.js';
import { mergeStage } from '../merge/schedule.js';
import type { Built } from '../pipeline.js';
import { scanStage } from '../scan/schedule.js';
import { removeFilesOf } from '../spool/spool.js';
import { writeStage } from '../write/schedule.js';
import type { GrownTier } from './task.js';

/** Returns undefined if the second tier cannot take the new versions. */
export async function growSecondTier(
  job: BuildJob,
  archive: string,
  context: BuildContext,
): Promise<{ scanned: Awaited<ReturnType<typeof scanStage>>; grown: GrownTier } | undefined> {
  const { pool, meter, workspace, resources } = context;
  const scanned = await scanStage(job, context);
  meter.enter('merge');
  const { terms, termCount, events } = await mergeStage(scanned.runs, context);
  const grown = await pool.run('growTier', {
    archive,
    terms,
    termCount,
    events,
    complete: wholeVersions(job),
    parents: job.lineage.parents,
    memory: resources.dataBytes,
    spoolPath: workspace.temporary(),
  });
  removeFilesOf(events);
  return grown && { scanned, grown };
}

/** Undefined if the archive must be compacted. */
export async function runQuickly(
  job: BuildJob,
  archive: string,
  context: BuildContext,
): Promise<Built | undefined> {
  const { scanned, grown } = (await growSecondTier(job, archive, context)) ?? {};
  if (!scanned || !grown) return undefined;
  warnOfChanges(grown, job, context.warn);
  context.meter.enter('write');
  const { sections: encoded, digests, count } = grown;
  return {
    triples: count,
    digests,
    bytes: await writeStage(
      { encoded, digests },
      { ...scanned, lineage: job.lineage },
      grown,
      context,
    ),
  };
}
