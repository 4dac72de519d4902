import type { Versions } from '../../../query/versions.js';
import { Bound } from '../effects.js';
import type { Estimator } from '../estimates.js';
import type { Needs } from '../needs.js';
import { mapBodies, type Operator, type Plan } from '../plan.js';

export interface PassContext {
  readonly estimator: Estimator;
  readonly versions: Versions;
  /** The triples of all versions if they are in k²-trees, with no graphs and no second tier; otherwise 0. */
  readonly triplesInTrees: number;
  /** What the query needs of the plan's rows. */
  readonly needs: Needs;
  /** A name that no variable has yet. */
  newName(stem: string): string;
}

/** Returns a plan with the same answer. */
export type Pass = (plan: Plan, context: PassContext) => Plan;

/**
 * Replaces each operator, at any depth, by what `change` returns for it; undefined keeps it. The bodies of
 * an operator are changed before it is. `change` is told what is bound before the operator.
 */
export function rewrite(
  plan: Plan,
  change: (op: Operator, bound: Bound) => Plan | undefined,
  bound = Bound.nothing(),
): Plan {
  const result: Operator[] = [];
  for (const old of plan) {
    const op = mapBodies(old, (body) => rewrite(body, change, bound.inside(old)));
    for (const own of change(op, bound) ?? [op]) {
      result.push(own);
      bound.pass(own);
    }
  }
  return result.length === plan.length && result.every((op, i) => op === plan[i]) ? plan : result;
}

/** Replaces each list of operators, at any depth, by what `change` returns for it. */
export function rewriteLists(plan: Plan, change: (plan: Plan) => Plan): Plan {
  return change(plan.map((op) => mapBodies(op, (body) => rewriteLists(body, change))));
}
