import { hasOperator, type Plan } from '../plan.js';
import { type PassContext, rewrite } from './pass.js';

/** Notes how wide each end of a path is if both may be bound, so that its walk starts at the narrow one. */
export function directPaths(plan: Plan, { estimator }: PassContext): Plan {
  if (!hasOperator(plan, ({ type }) => type === 'path')) return plan;
  return rewrite(plan, (op, bound) => {
    if (op.type !== 'path') return undefined;
    if ([op.from, op.to].some((end) => end.type === 'variable' && !bound.possible.has(end.name))) {
      return undefined;
    }
    return [
      { ...op, fanOuts: [estimator.stepsOf(op, true, false), estimator.stepsOf(op, false, true)] },
    ];
  });
}
