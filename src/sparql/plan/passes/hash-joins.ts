import { Bound, effectsOf, effectsOfPlan, namedBy } from '../effects.js';
import type { Estimator } from '../estimates.js';
import { hasOperator, mapBodies, type Operator, type Plan, tableOf } from '../plan.js';
import { canRunApart } from './apart.js';
import type { PassContext } from './pass.js';

function isComputed(op: Operator): op is Extract<Operator, { type: 'bind' | 'key' }> {
  return op.type === 'bind' || op.type === 'key';
}

/**
 * The operators that compute a variable which is bound before `ops`, starting with the first of them. They
 * must be able to run without that binding, and before the operators that are left out.
 */
function buildSideOf(ops: Plan, before: Bound): Plan | undefined {
  const side: Operator[] = [];
  const own = Bound.nothing();
  const others = before.copy();
  /** The variables that an operator which is left out reads while they may be unbound. */
  const watched = new Set<string>();
  let hasKey = false;
  for (const op of ops) {
    const { possible, reads } = effectsOf(op);
    const isKey = isComputed(op) && before.possible.has(op.variable);
    const fits =
      (side.length === 0 || namedBy(op).some((name) => own.possible.has(name))) &&
      reads.every((name) => own.certain.has(name) || !others.possible.has(name)) &&
      !possible.some((name) => watched.has(name)) &&
      canRunApart([...side, op]);
    if (fits && (!hasKey || isKey || op.type === 'filter')) {
      side.push(op);
      own.pass(op);
      hasKey ||= isKey;
    } else if (side.length === 0 || !canRunApart([op])) break;
    else {
      for (const name of reads)
        if (!own.certain.has(name) && !others.certain.has(name)) watched.add(name);
      others.pass(op);
    }
  }
  return hasKey ? side : undefined;
}

function tableFor([first, ...rest]: Plan, estimator: Estimator): Operator {
  const expected = { rowsIn: 1, fanOut: estimator.rowsOf(first, new Set()) };
  const body = [{ ...first, expected }, ...rest];
  const { possible, sets } = effectsOfPlan(body);
  return tableOf(body, possible, [], sets[0]);
}

function withTables(plan: Plan, bound: Bound, estimator: Estimator): Plan {
  const result: Operator[] = [];
  for (let rest = plan; rest.length > 0; ) {
    const [first] = rest;
    const { rowsIn = 1, fanOut = 1 } = first.expected ?? {};
    const multiplies = rowsIn > 1 && fanOut > 2 && rest.some(isComputed);
    const pays = multiplies && estimator.rowsOf(first, new Set()) < rowsIn * fanOut;
    const side = pays ? buildSideOf(rest, bound) : undefined;
    const op = side ? tableFor(side, estimator) : first;
    rest = side ? rest.filter((other) => !side.includes(other)) : rest.slice(1);
    result.push(mapBodies(op, (body) => withTables(body, bound.inside(op), estimator)));
    bound.pass(op);
  }
  // A key is of use only if one of its two sides has gone into a table.
  const keys = result.flatMap((op) => (op.type === 'key' ? op.variable : []));
  const isIdle = (name: string): boolean => keys.indexOf(name) !== keys.lastIndexOf(name);
  return result.filter((op) => op.type !== 'key' || !isIdle(op.variable));
}

/**
 * The index cannot look up a value that is computed. So where many rows would each meet many others, only
 * to be compared by such a value, the others go into a table once, and are found there by the value.
 */
export function hashJoins(plan: Plan, { estimator }: PassContext): Plan {
  return hasOperator(plan, isComputed) ? withTables(plan, Bound.nothing(), estimator) : plan;
}
