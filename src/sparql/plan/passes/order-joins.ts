import { type Joinable, orderJoin } from '../../../query/join/order.js';
import { partsIn } from '../../syntax/variables.js';
import { Bound, effectsOf, isPinned, namedBy } from '../effects.js';
import type { Estimator } from '../estimates.js';
import { unusedIn } from '../needs.js';
import { bodiesOf, mapBodies, type Op, type Operator, type Plan } from '../plan.js';
import { type Computation, computationsIn, constraintsOf } from './constraints.js';
import type { PassContext } from './pass.js';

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

/** The rows that a hash join is taken to give for each. */
const HASHED = 2;

/** A part that has all the inputs of a computed variable which is bound can be joined on that: see `hashJoins`. */
function withHashJoins(
  part: Joinable<string>,
  computations: readonly Computation[],
): Joinable<string> {
  const own = computations.filter(({ inputs }) =>
    inputs.every((name) => part.variables.includes(name)),
  );
  if (own.length === 0) return part;
  const rows = (bound: ReadonlySet<string>): number => {
    const hasKey = own.some(
      ({ variable, inputs }) => bound.has(variable) && !inputs.some((name) => bound.has(name)),
    );
    return hasKey ? Math.min(HASHED, part.rows(bound)) : part.rows(bound);
  };
  return { ...part, rows };
}

/** Puts the operators of a plan in order, for `rows` rows that come to it. It moves `bound` to the end. */
function ordered(plan: Plan, bound: Bound, rows: number, estimator: Estimator): Plan {
  const result: Operator[] = [];
  let rowsIn = rows;
  const add = (given: Operator, fanOut: number, joined = fanOut): void => {
    const inside = given.type === 'table' ? 1 : rowsIn;
    const op = mapBodies(given, (body) => ordered(body, bound.inside(given), inside, estimator));
    result.push({ ...op, expected: { rowsIn, fanOut } });
    bound.pass(given);
    // Filters may drop no row at all, so many rows are never expected to become one.
    rowsIn = Math.max(Math.min(1e30, rowsIn * joined), Math.min(rowsIn, 2));
  };
  const addInOrder = (ops: Plan): void => {
    if (ops.length === 1) return add(ops[0], estimator.rowsOf(ops[0], bound.possible));
    const after = constraintsOf(ops, bound.certain);
    const parts = ops.map((op, i) => joinableOf(op, ops, after[i], estimator));
    const computations = computationsIn(ops);
    const hashing = parts.map((part) => withHashJoins(part, computations));
    for (const { parts: chosen, variables, fanOut } of orderJoin(hashing, bound.possible)) {
      const [first] = chosen;
      if (variables) {
        add(
          { type: 'leapfrog', patterns: chosen.map((i) => ops[i] as Op<'match'>), variables },
          fanOut,
        );
      } else {
        add(
          ops[first],
          hashing[first] === parts[first] ? fanOut : parts[first].rows(bound.possible),
          fanOut,
        );
      }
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
