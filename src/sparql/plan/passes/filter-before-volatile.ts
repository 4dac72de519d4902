import { effectsOf } from '../effects.js';
import { hasOperator, type Operator, type Plan } from '../plan.js';
import { rewriteLists } from './pass.js';

function isTest(op: Operator): boolean {
  const dropsRows =
    op.type === 'filter' || (op.type === 'exists' && typeof op.verdict === 'string');
  return dropsRows && !effectsOf(op).isVolatile;
}

/** The earliest `single` that a test may come before, or the end. */
function placeFor(test: Operator, ops: Plan): number {
  const { reads } = effectsOf(test);
  const lastBinder = ops.findLastIndex((op) =>
    effectsOf(op).possible.some((name) => reads.includes(name)),
  );
  const place = ops.findIndex((op, at) => at > lastBinder && op.type === 'single');
  return place < 0 ? ops.length : place;
}

/**
 * No operator is put in order across RAND, UUID or BNODE, which must see each row. But a filter that does not
 * read their values may come before them, where it can narrow the join.
 */
export function filterBeforeVolatile(plan: Plan): Plan {
  if (!hasOperator(plan, ({ type }) => type === 'single')) return plan;
  return rewriteLists(plan, (ops) => {
    const result: Operator[] = [];
    for (const op of ops) result.splice(isTest(op) ? placeFor(op, result) : result.length, 0, op);
    return result;
  });
}
