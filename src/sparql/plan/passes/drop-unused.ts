import type { Slot } from '../../syntax/algebra.js';
import { namesIn } from '../../syntax/variables.js';
import { Bound, effectsOf, effectsOfPlan } from '../effects.js';
import { type Needs, needsBefore, needsInside } from '../needs.js';
import { bodiesOf, mapBodies, type Op, type Operator, type Plan } from '../plan.js';
import type { PassContext } from './pass.js';

/** What was bound before an operator, of the variables that it may bind. */
interface Before {
  /** The variables that are not bound in every row; and those that are bound in some. */
  readonly open: readonly string[];
  readonly joined: readonly string[];
  /** Only for an operator with bodies. */
  readonly inside: Bound | undefined;
}

function matchFor(op: Op<'match'>, { open, joined }: Before, needs: Needs): Plan {
  // The variable of a graph is always read, as it must not take the default graph.
  const wanted = open.filter((name) => needs.variables.has(name) || name === op.source.graph);
  const counting = { ...op, wanted: [], needsOne: !needs.counts };
  const [subject, predicate, object] = op.slots;
  const listsPredicates =
    predicate.type === 'variable' &&
    subject.type === 'variable' &&
    object.type === 'variable' &&
    joined.length === 0 &&
    op.pattern.same === 0 &&
    wanted.length === 1 &&
    wanted[0] === predicate.name;
  if (listsPredicates) return [{ type: 'predicates', variable: predicate.name }, counting];
  return [wanted.length === 0 ? counting : { ...op, wanted }];
}

/** COUNT of a variable that is always bound counts rows, and needs no value. */
function groupFor(op: Op<'group'>): Operator {
  const { certain } = effectsOfPlan(op.body);
  const aggregations = op.aggregations.map((own) => {
    const countsRows =
      own.name === 'count' && !own.distinctBy && certain.some((name) => name === own.argument);
    return countsRows ? { ...own, argument: undefined } : own;
  });
  return { ...op, aggregations };
}

function reduced(op: Operator, before: Before, needs: Needs): Plan {
  const isUsed = (name: string): boolean =>
    needs.variables.has(name) || before.joined.includes(name);
  switch (op.type) {
    case 'match':
      return matchFor(op, before, needs);
    case 'path': {
      const isFree = (slot: Slot): boolean => slot.type === 'variable' && !isUsed(slot.name);
      const anyEnd = (['to', 'from'] as const).find((end) => isFree(op[end]));
      const isCycle = namesIn([op.from, op.to]).length === 1 && op.from.type === op.to.type;
      return [anyEnd && !needs.counts && !isCycle ? { ...op, anyEnd } : op];
    }
    case 'bind':
      return isUsed(op.variable) ? [op] : [];
    case 'version':
      return isUsed(op.variable) || !op.isDeferred ? [op] : [];
    case 'weigh':
      return needs.counts ? [op] : [];
    case 'optional':
      return needs.counts || before.open.some((name) => needs.variables.has(name)) ? [op] : [];
    case 'table':
    case 'sort':
      return [{ ...op, variables: op.variables.filter(isUsed) }];
    case 'group':
      return [groupFor(op)];
    default:
      return [op];
  }
}

function withoutUnused(plan: Plan, bound: Bound, atEnd: Needs): Plan {
  const befores = plan.map((op): Before => {
    const { possible } = effectsOf(op);
    const before = {
      open: possible.filter((name) => !bound.certain.has(name)),
      joined: possible.filter((name) => bound.possible.has(name)),
      inside: bodiesOf(op).length > 0 ? bound.inside(op) : undefined,
    };
    bound.pass(op);
    return before;
  });
  const result: Operator[] = [];
  let needs = atEnd;
  for (let at = plan.length - 1; at >= 0; at--) {
    const { inside } = befores[at];
    const after = needs;
    for (const own of reduced(plan[at], befores[at], after).toReversed()) {
      const op = inside
        ? mapBodies(own, (body) => withoutUnused(body, inside.copy(), needsInside(own, after)))
        : own;
      result.push(op);

      if (at > 0) needs = needsBefore(op, needs);
    }
  }
  return result.reverse();
}

/**
 * Leaves out the variables that nothing reads. A pattern that binds only such variables has its matches
 * counted and not listed, and stops at the first if their number does not matter.
 */
export function dropUnused(plan: Plan, { needs }: PassContext): Plan {
  return withoutUnused(plan, Bound.nothing(), needs);
}
