/** Stage 3: from the runs' events to the distinct triples and their histories. */

import { rmSync } from 'node:fs';
import type { Warn } from '../../input/document/document.js';
import type { Plan } from '../../input/plan.js';
import { counted } from '../../units.js';
import type { BuildContext } from '../context.js';
import type { Run } from '../spool/run.js';
import type { Folded } from './folded.js';

export async function foldStage(
  runs: Run[],
  termCount: number,
  plan: Plan,
  { pool, workspace, resources, warn }: BuildContext,
): Promise<Folded> {
  const folded = await pool.run('fold', {
    events: runs.map((run) => run.events),
    termCount,
    complete: Uint8Array.from(plan.versions, (version) => (version.complete ? 1 : 0)),
    // A budget below what Node itself takes is kept as nearly as it can be.
    memory: Math.max(resources.dataBytes, resources.memory / 2),
    paths: {
      triples: workspace.temporary(),
      histories: workspace.temporary(),
      roles: workspace.temporary(),
    },
  });
  for (const path of new Set(runs.map((run) => run.events.path))) rmSync(path);
  warnOfEmptyVersions(folded, warn);
  if (folded.idleAdditions + folded.idleDeletions > 0) {
    warn(
      `${counted(folded.idleAdditions + folded.idleDeletions, 'change')} had no effect: ` +
        `${counted(folded.idleAdditions, 'added triple')} already held, and ` +
        `${counted(folded.idleDeletions, 'deleted triple')} absent.`,
    );
  }
  return folded;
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
