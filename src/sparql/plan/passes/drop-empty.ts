import { hasOperator, NO_ROWS, type Operator, type Plan } from '../plan.js';
import { rewriteLists } from './pass.js';

function isEmpty(op: Operator): boolean {
  if (op.type === 'match') return !op.pattern.possible;
  return op.type === 'values' && op.rows.length === 0;
}

function hasNoRows(plan: Plan): boolean {
  return plan.some(isEmpty);
}

/** What an operator comes to, given which of its bodies have no rows. Undefined if it has none itself. */
function simplified(op: Operator): Plan | undefined {
  switch (op.type) {
    case 'union': {
      const branches = op.branches.filter((branch) => !hasNoRows(branch));
      if (branches.length === op.branches.length) return [op];
      return branches.length > 1 ? [{ ...op, branches }] : branches[0];
    }
    case 'optional':
      return hasNoRows(op.body) ? [] : [op];
    case 'exists':
      if (!hasNoRows(op.body) || typeof op.verdict !== 'string') return [op];
      return op.verdict === 'drop' ? [] : undefined;
    case 'group':
      return hasNoRows(op.body) && !op.isImplicit ? undefined : [op];
    default:
      return isEmpty(op) || ('body' in op && hasNoRows(op.body)) ? undefined : [op];
  }
}

/** Drops the parts that can have no rows, as a pattern with a term that the archive does not have. */
export function dropEmpty(plan: Plan): Plan {
  if (!hasOperator(plan, isEmpty)) return plan;
  return rewriteLists(plan, (ops) => {
    const parts = ops.map(simplified);
    return parts.includes(undefined) ? [NO_ROWS] : (parts as Plan[]).flat();
  });
}
