/** Finds the variables that nothing depends on, so that their matches can be counted and need not be listed. */
import type { Algebra, Expression, Query } from '../syntax/algebra.js';
import { partsIn, writtenVariablesOf } from '../syntax/variables.js';
import { isVolatile } from './expressions.js';
import { countsRows } from './groups.js';

/** Visits each place where a variable is named, and each expression. */
function visit(
  node: Algebra,
  onName: (name: string) => void,
  onExpression: (expression: Expression) => void,
): void {
  const inNode = (inner: Algebra): void => visit(inner, onName, onExpression);
  const inExpression = (expression: Expression): void => {
    onExpression(expression);
    for (const part of partsIn(expression)) {
      if (part.type === 'variable') onName(part.name);
      else if (part.type === 'exists') inNode(part.pattern);
    }
  };
  if ('input' in node) inNode(node.input);
  if ('right' in node) inNode(node.right);
  if ('inputs' in node) node.inputs.forEach(inNode);
  if ('slots' in node) node.slots.forEach(inExpression);
  if ('conditions' in node) node.conditions.forEach(inExpression);
  if ('name' in node) [node.name, node.name].forEach(inExpression);
  if ('variable' in node) onName(node.variable);
  if ('variables' in node) node.variables.forEach(onName);
  // A path's ends are always needed, since it gives each pair once.
  if ('from' in node) [node.from, node.to, node.from, node.to].forEach(inExpression);
  if (node.type === 'extend') inExpression(node.expression);
  if (node.type === 'select') for (const { expression } of node.order) inExpression(expression);
  if (node.type !== 'group') return;
  node.keys.forEach(onName);
  for (const aggregate of node.aggregates.filter((candidate) => !countsRows(candidate, node))) {
    if (aggregate.argument) inExpression(aggregate.argument);
    else writtenVariablesOf(node.input).forEach(onName);
  }
}

/** None in a query that makes a new value for each row, as RAND does. */
export function unusedIn({ select, template }: Query): Set<string> {
  const uses = new Map<string, number>();
  let hasVolatile = template.flat().some(isVolatile);
  visit(
    select,
    (name) => uses.set(name, (uses.get(name) ?? 0) + 1),
    (expression) => (hasVolatile ||= isVolatile(expression)),
  );
  return new Set([...uses].flatMap(([name, count]) => (count === 1 && !hasVolatile ? [name] : [])));
}
