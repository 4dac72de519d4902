import { treesOf } from '../../../layers/rdf/k2/interactive.js';
import type { Queries } from '../../query/queries.js';
import { isVolatile } from '../functions/volatile.js';
import type { Query } from '../syntax/algebra.js';
import { trapsIn } from '../traps.js';
import { Estimator } from './estimates.js';
import { Lowerer } from './lower.js';
import { PASSES } from './passes/index.js';
import type { Pass } from './passes/pass.js';
import { NO_ROWS, type Plan } from './plan.js';

/** A query with its plan at one version. It is plain data, which any number of executions can share. */
export interface Planned {
  readonly query: Query;
  readonly plan: Plan;
  /** Whether equal rows of the plan must each be given. */
  readonly counts: boolean;
  readonly warnings: readonly string[];
  /** The versions that patterns are matched in; NONE stands for all. */
  readonly versionsRead: readonly number[];
  /** Whether it gives the same rows each time. */
  readonly isRepeatable: boolean;
}

export function planQuery(
  queries: Queries,
  query: Query,
  version: number,
  checkTime: () => void,
  passes: readonly Pass[] = PASSES,
): Planned {
  const { versions, graphs, tier, rdf } = queries.store;
  const traps = trapsIn(query, { versions: versions.count, hasGraphs: graphs !== undefined });
  const lowerer = new Lowerer(queries);
  let plan = lowerer.lowerQuery(query, version);
  const counts = query.form === 'select' || query.template.flat().some(isVolatile);
  const context = {
    estimator: new Estimator(queries, checkTime),
    versions,
    triplesInTrees: !graphs && !tier && treesOf(rdf) ? versions.triples : 0,
    needs: { variables: new Set(query.select.variables), counts },
    newName: (stem: string) => lowerer.newName(stem),
  };
  for (const pass of passes) {
    plan = pass(plan, context);
    if (plan.length === 1 && plan[0] === NO_ROWS) break;
  }
  return {
    query,
    plan,
    counts,
    warnings: [...traps, ...lowerer.warnings],
    versionsRead: [...lowerer.versionsRead],
    isRepeatable: lowerer.isRepeatable,
  };
}
