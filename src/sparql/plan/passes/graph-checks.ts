import { effectsOf } from '../effects.js';
import { hasOperator, isSameSource, type Operator, type Plan, type Source } from '../plan.js';
import { rewriteLists } from './pass.js';

function isIn(op: Operator, source: Source): boolean {
  if (op.type === 'leapfrog') return op.patterns.some((pattern) => isIn(pattern, source));
  return op.type === 'match' && isSameSource(op.source, source);
}

/** Drops the check that a graph exists where a pattern in that graph shows it anyway. */
export function dropGraphChecks(plan: Plan): Plan {
  if (!hasOperator(plan, ({ type }) => type === 'graph')) return plan;
  return rewriteLists(plan, (ops) =>
    ops.filter((op, at) => {
      if (op.type !== 'graph') return true;
      const { source } = op;
      const pattern = ops.findIndex((other) => isIn(other, source));
      const needsVariable = (other: Operator): boolean =>
        effectsOf(other).reads.some((name) => name === source.graph);
      return pattern < 0 || ops.slice(at, pattern).some(needsVariable);
    }),
  );
}
