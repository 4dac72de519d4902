/** What `orderJoins` must know of how the operators of a list depend on each other. */

import { effectsOf, unite } from '../effects.js';
import type { Plan } from '../plan.js';

/**
 * For each operator, what it must come after: see `Joinable.after`. If a variable that it reads is sure to
 * be bound, any operator that binds it will do. If not, it keeps its place among all that may bind it.
 */
export function constraintsOf(plan: Plan, given: ReadonlySet<string>): number[][][] {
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

/** A variable that is computed, and the variables of patterns that it is computed from. */
export interface Computation {
  readonly variable: string;
  readonly inputs: readonly string[];
}

export function computationsIn(plan: Plan): Computation[] {
  const found: Computation[] = [];
  for (const op of plan) {
    if (op.type !== 'bind' && op.type !== 'key') continue;
    const inputs = effectsOf(op)
      .reads.map((name) => found.find(({ variable }) => variable === name)?.inputs ?? [name])
      .reduce(unite, []);
    if (inputs.length > 0) found.push({ variable: op.variable, inputs });
  }
  return found;
}
