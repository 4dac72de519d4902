import { effectsOfPlan } from '../effects.js';
import { hasOperator, isWhole, type Plan } from '../plan.js';
import { rewrite } from './pass.js';

/**
 * Puts the body of a table in its place, so that it runs under the bindings so far and the index does the
 * joining. That gives the same rows unless the body reads a variable which only the outside binds, or makes
 * new values on each run.
 */
export function inlineGroups(plan: Plan): Plan {
  if (!hasOperator(plan, ({ type }) => type === 'table')) return plan;
  return rewrite(plan, (op, bound) => {
    if (op.type !== 'table' || op.needsOverlap || op.body.some(isWhole)) return undefined;
    const { reads, isVolatile } = effectsOfPlan(op.body);
    const wouldSee = (name: string): boolean =>
      bound.possible.has(name) && !op.parameters.includes(name);
    return isVolatile || reads.some(wouldSee) ? undefined : op.body;
  });
}
