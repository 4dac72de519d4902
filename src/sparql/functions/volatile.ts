import type { Expression } from '../syntax/algebra.js';

const VOLATILE: ReadonlySet<string> = new Set(['rand', 'uuid', 'struuid', 'bnode']);

/** Whether the expression has another value each time that it is evaluated. */
export function isVolatile(expression: Expression): boolean {
  return (
    expression.type === 'call' &&
    (VOLATILE.has(expression.name) || expression.args.some(isVolatile))
  );
}
