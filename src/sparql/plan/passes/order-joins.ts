import { type Joinable, orderJoin } from '../../../query/join/order.js';
import { partsIn } from '../../syntax/variables.js';
import { Bound, effectsOf, isPinned, namedBy } from '../effects.js';
import type { Estimator } from '../estimates.js';
import { unusedIn } from '../needs.js';
import { bodiesOf, mapBodies, type Op, type Operator, type Plan } from '../plan.js';
import type { PassContext } from './pass.js';

/**
 * For each operator, what it must come after: see `Joinable.after`. If a variable that it reads is sure to
 * be bound, any operator that binds it will do. If not, it keeps its place among all that may bind it.
 */
function constraintsOf(plan: Plan, given: ReadonlySet<string>): number[][][] {
  const effects = plan.map(effectsOf);
  const after = plan.map((): number[][] => []);
  effects.forEach(({ reads }, reader) => {
    for (const name of reads) {
      if (given.has(name)) continue;
      const binders = [...plan.keys()].filter(
        (i) => i !== reader && effects[i].possible.includes(name),
      );
      const sure = binders.filter((i) => effects[i].certain.includes(name));
      if (sure[0] < reader) after[reader].push(sure);
      else for (const i of binders) after[Math.max(i, reader)].push([Math.min(i, reader)]);
    }
  });
  return after;
}

/** After the patterns that add no rows come slow tests, then what only adds to a row, and then all else. */
const [SLOW, IDLE, LAST] = [1.01, 1.02, 1e40];

/** `isNeeded` says whether another operator names a variable of this one. */
function delayOf(op: Operator, isNeeded: () => boolean): Joinable<string>['delay'] {
  switch (op.type) {
    case 'exists':
      return () => SLOW;
    case 'filter':
      return partsIn(op.condition).some(
        (part) => part.type === 'call' && /^re(gex|place)$/.test(part.name),
      )
        ? () => SLOW
        : undefined;
    case 'bind':
      return isNeeded() ? undefined : (rows) => (rows < 1 ? 0 : IDLE);
    case 'optional':
      return () => IDLE;
    // These multiply the rows, and a pattern may yet bind the variable or drop the row.
    case 'version':
    case 'graph':
      return (rows) => (rows > 1 ? LAST : 0);
    default:
      return undefined;
  }
}

function joinableOf(
  op: Operator,
  others: Plan,
  after: number[][],
  estimator: Estimator,
): Joinable<string> {
  const known = new Map<string, number>();
  const remembering = (bound: ReadonlySet<string>): number => {
    const key = namedBy(op)
      .filter((name) => bound.has(name))
      .join();
    if (!known.has(key)) known.set(key, estimator.rowsOf(op, bound));
    return known.get(key) as number;
  };
  const { possible } = effectsOf(op);
  const isNeeded = (): boolean =>
    others.some((other) => other !== op && namedBy(other).some((name) => possible.includes(name)));
  const isSlow = op.type === 'path' || bodiesOf(op).length > 0;
  return {
    variables: possible,
    rows: isSlow ? remembering : (bound) => estimator.rowsOf(op, bound),
    size: op.type === 'match' ? estimator.figuresOf(op).size : undefined,
    after,
    delay: delayOf(op, isNeeded),
  };
}

/** Puts the operators of a plan in order, for `rows` rows that come to it. It moves `bound` to the end. */
function ordered(plan: Plan, bound: Bound, rows: number, estimator: Estimator): Plan {
  const result: Operator[] = [];
  let rowsIn = rows;
  const add = (given: Operator, fanOut: number): void => {
    const inside = given.type === 'table' ? 1 : rowsIn;
    const op = mapBodies(given, (body) => ordered(body, bound.inside(given), inside, estimator));
    result.push({ ...op, expected: { rowsIn, fanOut } });
    bound.pass(given);
    // Filters may drop no row at all, so many rows are never expected to become one.
    rowsIn = Math.max(Math.min(1e30, rowsIn * fanOut), Math.min(rowsIn, 2));
  };
  const addInOrder = (ops: Plan): void => {
    if (ops.length === 1) return add(ops[0], estimator.rowsOf(ops[0], bound.possible));
    const after = constraintsOf(ops, bound.certain);
    const parts = ops.map((op, i) => joinableOf(op, ops, after[i], estimator));
    for (const { parts: chosen, variables, fanOut } of orderJoin(parts, bound.possible)) {
      const patterns = chosen.map((i) => ops[i] as Op<'match'>);
      add(variables ? { type: 'leapfrog', patterns, variables } : patterns[0], fanOut);
    }
  };
  let first = 0;
  plan.forEach((op, i) => {
    if (!isPinned(op)) return;
    if (first < i) addInOrder(plan.slice(first, i));
    addInOrder([op]);
    first = i + 1;
  });
  if (first < plan.length) addInOrder(plan.slice(first));
  return result;
}

/**
 * Puts operators in the order that is expected to make the fewest rows, and notes those numbers. So a filter
 * comes as soon as its variables are bound, and a pattern may come before a BIND or an OPTIONAL.
 */
export function orderJoins(plan: Plan, { estimator, needs }: PassContext): Plan {
  return ordered(plan, Bound.nothing(), 1, estimator.knowing(unusedIn(plan, needs)));
}
