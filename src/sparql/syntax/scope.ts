/** Where a query may assign a variable, and which it may select: sections 18.2.1 and 11.4 of SPARQL 1.1. */

import type { Algebra, Expression } from './algebra.js';
import { badQuery } from './bad-query.js';
import { namesIn, scopeOf } from './variables.js';

/** `(expression AS ?variable)`; or, without an expression, a variable that is selected as it is. */
export interface Projection {
  readonly variable: string;
  readonly expression?: Expression;
}

function alreadyBound(variable: string, place: string): Error {
  return badQuery(
    `?${variable} is already in use, so AS in ${place} cannot give it a value. Use another name.`,
  );
}

/** The rows of `input`, each with one more variable. `place` is the clause that asks for it. */
export function assign(
  input: Algebra,
  variable: string,
  expression: Expression,
  place: 'BIND' | 'GROUP BY',
): Algebra {
  if (scopeOf(input).has(variable)) throw alreadyBound(variable, place);
  return { type: 'extend', input, variable, expression };
}

/** The rows of `input`, with the variables that a SELECT clause assigns. */
export function project(
  input: Algebra,
  projections: readonly Projection[],
  isGrouped: boolean,
): Algebra {
  const selected = new Set<string>();
  const scope = scopeOf(input);
  let rows = input;
  for (const { variable, expression } of projections) {
    const read = expression ? namesIn([expression]) : [variable];
    const ungrouped = isGrouped && read.find((name) => !scope.has(name));
    if (ungrouped) {
      throw badQuery(
        `the rows are grouped, so ?${ungrouped} has no single value. Add it to GROUP BY, or use an aggregate such as SAMPLE(?${ungrouped}).`,
      );
    }
    if (expression) {
      if (selected.has(variable) || scope.has(variable)) throw alreadyBound(variable, 'SELECT');
      rows = { type: 'extend', input: rows, variable, expression };
      scope.add(variable);
    }
    selected.add(variable);
  }
  return rows;
}
