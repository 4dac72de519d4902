/** What the rest of a query needs of the rows at some point of a plan. */

import { IGNORE_REPEATS } from '../functions/aggregates.js';
import { namedBy } from './effects.js';
import type { Operator } from './plan.js';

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
