import { namesIn } from '../../syntax/variables.js';
import { hasOperator, isSameSource, type Op, type Operator, type Plan } from '../plan.js';
import { type PassContext, rewrite, rewriteLists } from './pass.js';

/** Whether the operator has one of the path's ends as a subject or an object, in the path's graph. */
function showsNode(op: Operator, path: Op<'path'>): boolean {
  if (op.type === 'leapfrog') return op.patterns.some((pattern) => showsNode(pattern, path));
  if (op.type !== 'match') return false;
  const nodes = namesIn([op.slots[0], op.slots[2]]);
  return (
    namesIn([path.from, path.to]).some((name) => nodes.includes(name)) &&
    path.sources.some((source) => source !== 'versions' && isSameSource(source, op.source))
  );
}

function withoutNodeChecks(ops: Plan): Plan {
  return ops.map((op) =>
    op.type === 'path' && op.needsNodes && ops.some((other) => showsNode(other, op))
      ? { ...op, needsNodes: false }
      : op,
  );
}

/**
 * Notes how wide each end of a path is if both may be bound, so that its walk starts at the narrow one. And
 * spares it the check that an end is a node of the graph, where a pattern shows that.
 */
export function directPaths(plan: Plan, { estimator }: PassContext): Plan {
  if (!hasOperator(plan, ({ type }) => type === 'path')) return plan;
  return rewrite(rewriteLists(plan, withoutNodeChecks), (op, bound) => {
    if (op.type !== 'path' || namesIn([op.from, op.to]).some((name) => !bound.possible.has(name))) {
      return undefined;
    }
    return [
      { ...op, fanOuts: [estimator.stepsOf(op, true, false), estimator.stepsOf(op, false, true)] },
    ];
  });
}
