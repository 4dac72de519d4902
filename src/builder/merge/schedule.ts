/** Stage 2: from the terms of the workers' runs to one sorted list. */

import { rmSync } from 'node:fs';
import type { BuildContext } from '../context.js';
import type { Run } from '../spool/run.js';
import type { Extent } from '../spool/spool.js';

export async function mergeStage(
  runs: Run[],
  { pool, workspace }: BuildContext,
): Promise<{ terms: Extent; termCount: number }> {
  const ranksPath = workspace.temporary();
  const merged = await pool.run('mergeTerms', {
    runs,
    termsPath: workspace.temporary(),
    ranksPath,
  });
  await Promise.all(
    runs.map(({ events }, i) => pool.run('renameRun', { events, ranks: merged.ranks[i] })),
  );
  rmSync(ranksPath);
  return { terms: merged.terms, termCount: merged.count };
}
