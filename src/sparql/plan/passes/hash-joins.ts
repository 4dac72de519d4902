import { Bound, effectsOf, effectsOfPlan, namedBy } from '../effects.js';
import type { Estimator } from '../estimates.js';
import { hasOperator, mapBodies, type Operator, type Plan, tableOf } from '../plan.js';
import { canRunApart } from './apart.js';
import type { PassContext } from './pass.js';

function isComputed(op: Operator): op is Extract<Operator, { type: 'bind' | 'key' }> {
  return op.type === 'bind' || op.type === 'key';
}

/**
 * The operators from the first of `ops` up to one that gives a value to a variable which is bound before them.
 * They must be able to run without that binding, and before the operators that are left out.
 */
function buildSideOf(ops: Plan, before: Bound, estimator: Estimator): Plan | undefined {
  const { rowsIn = 1 } = ops[0].expected ?? {};
  const isJoined = (op: Operator): boolean =>
    effectsOf(op).possible.some((name) => before.possible.has(name));
  const side: Operator[] = [];
  const own = Bound.nothing();
  const others = before.copy();
  /** The variables that an operator which is left out reads while they may be unbound. */
  const watched = new Set<string>();
  let hasKey = false;
  for (const op of ops) {
    const { possible, reads } = effectsOf(op);
    // After a start that uses nothing of the row, a pattern is only a check on each pair of rows.
    const isCheck =
      !isJoined(ops[0]) && op.type === 'match' && estimator.rowsOf(op, own.possible) < rowsIn;
    const isKey = isJoined(op) && (isComputed(op) || isCheck);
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
      for (const name of reads) {
        if (!own.certain.has(name) && !others.certain.has(name)) watched.add(name);
      }
      others.pass(op);
    }
  }
  return hasKey ? side : undefined;
}

function multiplies({ expected }: Operator): boolean {
  return expected !== undefined && expected.rowsIn > 1 && expected.fanOut > 2;
}

function tableFor([first, ...rest]: Plan, before: Bound, estimator: Estimator): Operator {
  const body = [
    { ...first, expected: { rowsIn: 1, fanOut: estimator.rowsOf(first, new Set()) } },
    ...rest,
  ];
  const { possible, sets } = effectsOfPlan(body);
  // A computed key is taken to find one row, and a pattern as many as it would alone.
  const last = rest.findLast(({ type }) => type !== 'filter');
  const fanOut = last?.type === 'match' ? estimator.rowsOf(last, before.possible) : 1;
  return {
    ...tableOf(body, possible, [], sets[0]),
    expected: { rowsIn: first.expected?.rowsIn ?? 1, fanOut },
  };
}

function withTables(plan: Plan, bound: Bound, estimator: Estimator): Plan {
  const result: Operator[] = [];
  for (let rest = plan; rest.length > 0; ) {
    const [first] = rest;
    const { rowsIn = 1, fanOut = 1 } = first.expected ?? {};
    const pays =
      multiplies(first) && rest.length > 1 && estimator.rowsOf(first, new Set()) < rowsIn * fanOut;
    const side = pays ? buildSideOf(rest, bound, estimator) : undefined;
    const op = side ? tableFor(side, bound, estimator) : first;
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
 * Where many rows would each meet many others, only to be compared afterwards, the others go into a table
 * once, and are found there by what is compared. That is mostly a computed value, which no index has.
 */
export function hashJoins(plan: Plan, { estimator }: PassContext): Plan {
  const mayChange = hasOperator(plan, (op) => op.type === 'key' || multiplies(op));
  return mayChange ? withTables(plan, Bound.nothing(), estimator) : plan;
}
