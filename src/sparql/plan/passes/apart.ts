/** What the passes share that move operators into a table. */

import { effectsOfPlan, isPinned } from '../effects.js';
import { hasOperator, type Operator, type Plan } from '../plan.js';

/** The rows that an operator is expected to give for each. */
export function fanOutOf({ expected }: Operator): number {
  return expected?.fanOut ?? 1;
}

/** A table has at most one set of versions, and starts with all of them. So it must not list them. */
export function canRunApart(ops: Plan): boolean {
  return (
    !ops.some(isPinned) &&
    effectsOfPlan(ops).sets.length <= 1 &&
    !hasOperator(ops, ({ type }) => type === 'version')
  );
}
