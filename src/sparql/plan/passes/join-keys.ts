import { isVolatile } from '../../functions/volatile.js';
import type { Expression } from '../../syntax/algebra.js';
import { namesIn } from '../../syntax/variables.js';
import { hasOperator, type Operator, type Plan } from '../plan.js';
import { type PassContext, rewrite } from './pass.js';

/** The two sides of a filter by an equality, if each has variables of its own. */
function sidesOf(op: Operator): readonly Expression[] | undefined {
  if (op.type !== 'filter' || op.condition.type !== 'call') return undefined;
  const { name, args } = op.condition;
  if ((name !== '=' && name !== 'sameterm') || isVolatile(op.condition)) return undefined;
  const [left, right] = args.map((side) => namesIn([side]));
  const areApart =
    left.some((own) => !right.includes(own)) && right.some((own) => !left.includes(own));
  return areApart ? args : undefined;
}

/**
 * Gives both sides of `FILTER (a = b)` one key, on which `hashJoins` can join them. The filter stays, since
 * different values may have the same key.
 */
export function addJoinKeys(plan: Plan, { newName }: PassContext): Plan {
  if (!hasOperator(plan, (op) => sidesOf(op) !== undefined)) return plan;
  return rewrite(plan, (op) => {
    const sides = sidesOf(op);
    if (!sides) return undefined;
    const variable = newName('key');
    return [...sides.map((expression): Operator => ({ type: 'key', variable, expression })), op];
  });
}
