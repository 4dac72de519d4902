/** What the rest of a query needs of the rows at some point of a plan. */

import { IGNORE_REPEATS } from '../functions/aggregates.js';
import { namedBy } from './effects.js';
import { bodiesOf, isWhole, type Operator, type Plan } from './plan.js';

export interface Needs {
  readonly variables: ReadonlySet<string>;
  /** Whether it matters how many rows are equal in those variables. */
  readonly counts: boolean;
}

export function needsBefore(op: Operator, { variables, counts }: Needs): Needs {
  const more = namedBy(op).filter((name) => !variables.has(name));
  return {
    variables: more.length > 0 ? new Set([...variables, ...more]) : variables,
    counts: counts || op.type === 'single',
  };
}

/** What is needed at the end of an operator's bodies. */
export function needsInside(op: Operator, after: Needs): Needs {
  switch (op.type) {
    case 'exists':
      return { variables: new Set(), counts: false };
    case 'table':
      return { variables: new Set(op.variables), counts: after.counts };
    case 'merge':
    case 'distinct':
      return { variables: new Set(op.variables), counts: false };
    case 'group': {
      const { keys, aggregations, keepsWeights } = op;
      const read = aggregations.flatMap((own) => own.distinctBy ?? own.argument ?? []);
      const counts = aggregations.some((own) => !own.distinctBy && !IGNORE_REPEATS.has(own.name));
      return { variables: new Set([...keys, ...read]), counts: counts || keepsWeights };
    }
    case 'sort': {
      const keys = op.keys.map(({ variable }) => variable);
      return { variables: new Set([...op.variables, ...keys]), counts: after.counts };
    }
    case 'slice':
      return { variables: after.variables, counts: op.offset + op.limit > 1 };
    default:
      return after;
  }
}

/** Adds to `uses` how many operators name each variable. Of a union's branches, only the one with most counts. */
function countUses(plan: Plan, needs: Needs, uses: Map<string, number>): Map<string, number> {
  const add = (name: string, count = 1): unknown => uses.set(name, (uses.get(name) ?? 0) + count);
  for (const op of plan) {
    const bodies = bodiesOf(op);
    if (bodies.length === 0) for (const name of namedBy(op)) add(name);
    else if (op.type === 'union') {
      const most = new Map<string, number>();
      for (const [name, count] of bodies.flatMap((body) => [
        ...countUses(body, needs, new Map()),
      ])) {
        most.set(name, Math.max(count, most.get(name) ?? 0));
      }
      most.forEach((count, name) => add(name, count));
    } else {
      for (const body of bodies) countUses(body, needs, uses);
      if (isWhole(op) || op.type === 'merge') {
        for (const name of needsInside(op, needs).variables) add(name);
      }
    }
  }
  return uses;
}

/** The variables that one operator binds, and that nothing else names. */
export function unusedIn(plan: Plan, needs: Needs): Set<string> {
  const unused = new Set<string>();
  countUses(plan, needs, new Map()).forEach((count, name) => {
    if (count === 1 && !needs.variables.has(name)) unused.add(name);
  });
  return unused;
}
