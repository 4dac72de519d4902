/** From the workers' runs to one list of terms, and the distinct triples with their histories. */
import { rmSync } from 'node:fs';
import type { Plan, Warn } from '../../input/plan.js';
import { counted } from '../../units.js';
import type { Folded } from '../fold/task.js';
import type { BuildContext } from '../pipeline.js';
import type { Run } from '../spool/run.js';
import type { Extent } from '../spool/spool.js';

export async function mergeStage(
  runs: Run[],
  plan: Plan,
  { pool, workspace, resources, warn }: BuildContext,
): Promise<{ terms: Extent; folded: Folded }> {
  const ranksPath = workspace.temporary();
  const merged = await pool.run('mergeTerms', {
    runs,
    termsPath: workspace.temporary(),
    ranksPath,
  });
  await Promise.all(
    runs.map(({ events }, i) => pool.run('renameRun', { events, ranks: merged.ranks[i] })),
  );
  const folded = await pool.run('fold', {
    events: runs.map((run) => run.events),
    termCount: merged.count,
    complete: Uint8Array.from(plan.versions, (version) => (version.complete ? 1 : 0)),
    // A budget below what Node itself takes is kept as nearly as it can be.
    memory: Math.max(resources.dataBytes, resources.memory / 2),
    paths: {
      triples: workspace.temporary(),
      histories: workspace.temporary(),
      roles: workspace.temporary(),
    },
  });
  for (const path of new Set([ranksPath, ...runs.map((run) => run.events.path)])) rmSync(path);
  warnOfEmptyVersions(folded, warn);
  if (folded.idleAdditions + folded.idleDeletions > 0) {
    warn(
      `${counted(folded.idleAdditions + folded.idleDeletions, 'change')} had no effect: ` +
        `${counted(folded.idleAdditions, 'added triple')} already held, and ` +
        `${counted(folded.idleDeletions, 'deleted triple')} absent.`,
    );
  }
  return { terms: merged.terms, folded };
}

/** A failed export often leaves an empty file, which is valid RDF. */
function warnOfEmptyVersions({ added, removed }: Folded, warn: Warn): void {
  let triples = 0;
  const empty = Array.from(added.keys()).filter(
    (version) => (triples += added[version] - removed[version]) === 0,
  );
  if (empty.length > 0) {
    warn(`no triple holds in ${counted(empty.length, 'version')}, first at index ${empty[0]}.`);
  }
}
