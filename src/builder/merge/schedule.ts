/**
 * Stage 2: merges the terms of the workers' sorted runs into one list, and rewrites the events to use the
 * terms' ranks in that list.
 */

import type { BuildContext } from '../context.js';
import { orderArchives, type Reread } from '../reread/schedule.js';
import type { SortedRun } from '../spool/run.js';
import { type Extent, removeFilesOf } from '../spool/spool.js';

export async function mergeStage(
  scanned: readonly SortedRun[],
  context: BuildContext,
  archives?: Reread,
): Promise<{ terms: Extent; termCount: number; events: Extent[] }> {
  const { pool, workspace } = context;
  const runs = [...scanned, ...(archives?.runs ?? [])];
  const merged = await pool.run('mergeTerms', {
    runs,
    termsPath: workspace.temporary(),
    ranksPath: workspace.temporary(),
  });
  await Promise.all(
    scanned.map(({ events }, i) => pool.run('renameRun', { events, ranks: merged.ranks[i] })),
  );
  const ordered = archives
    ? await orderArchives(archives, merged.ranks.slice(scanned.length), context)
    : [];
  removeFilesOf([...merged.ranks, ...(archives?.runs ?? []).map((run) => run.terms)]);
  return {
    terms: merged.terms,
    termCount: merged.count,
    events: [...scanned.map((run) => run.events), ...ordered],
  };
}
