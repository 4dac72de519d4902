/** Plans two versions to compare: two files, folders or packages, or two states of a git repository. */

import { labelOfName } from '../../system/raw-names.js';
import type { Document } from '../document/document.js';
import type { Plan } from '../plan.js';
import type { Discovery } from './discovery.js';
import { documentsAt } from './given-inputs.js';
import { type Commits, statesOfRepository } from './layouts/git/two-states.js';

export interface TwoVersions extends Commits {
  /** The two inputs; with `git`, paths in the repository. */
  readonly inputs: readonly string[];
  readonly git?: string | undefined;
}

/** Each input is one whole version, whatever its name or those of its files suggest. */
export async function planTwoVersions(options: TwoVersions, discovery: Discovery): Promise<Plan> {
  const { inputs, git } = options;
  const states: { label: string; documents: readonly Document[] }[] = [];
  if (git !== undefined) {
    states.push(...(await statesOfRepository(git, inputs, options, discovery)));
  } else {
    for (const label of inputs) {
      states.push({ label, documents: await documentsAt(label, discovery) });
    }
  }
  discovery.exclusion.warnOfUnused(discovery.warn);
  const kind = states.some(({ documents }) => documents.length > 1) ? 'member' : 'alone';
  return {
    versions: states.map(({ label }) => ({ label: labelOfName(label), date: null })),
    pieces: states.flatMap(({ documents }, version) =>
      documents.map(
        (document) =>
          ({ kind: 'dump', document, versions: [version, version], blankScope: { kind } }) as const,
      ),
    ),
  };
}
