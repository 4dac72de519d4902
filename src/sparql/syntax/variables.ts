/** Which variables a part of a query binds, and which it reads. */
import type { Algebra, Expression } from './algebra.js';

/** Every part of the expression, but not those inside EXISTS. */
export function partsIn(expression: Expression): Expression[] {
  const parts = [expression];
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    if (part.type === 'call') for (const argument of part.args) parts.push(argument);
  }
  return parts;
}

/** The variables of the expressions, each once, but not those inside EXISTS. */
export function namesIn(expressions: readonly Expression[], names: string[] = []): string[] {
  for (const part of expressions) {
    if (part.type === 'call') namesIn(part.args, names);
    else if (part.type === 'variable' && !names.includes(part.name)) names.push(part.name);
  }
  return names;
}

/** The expression with each part replaced by what `change` makes of it, from the leaves up. */
export function mapParts(
  expression: Expression,
  change: (part: Expression) => Expression,
): Expression {
  if (expression.type !== 'call') return change(expression);
  const args = expression.args.map((argument) => mapParts(argument, change));
  return change({ type: 'call', name: expression.name, args });
}

/** Adds the variables that the node may bind to `names`. With `alsoRead`, it adds those that it only reads too. */
function collect(node: Algebra, alsoRead: boolean, names: Set<string>): void {
  const add = (expressions: readonly Expression[]): void => {
    for (const part of expressions.flatMap(partsIn)) {
      if (part.type === 'variable') names.add(part.name);
      else if (part.type === 'exists') collect(part.pattern, alsoRead, names);
    }
  };
  switch (node.type) {
    case 'triple':
      return add(node.slots);
    case 'parts':
      names.add(node.variable);
      return add(node.slots);
    case 'closure':
      return add([node.from, node.to]);
    case 'values':
    case 'select':
      return node.variables.forEach((name) => names.add(name));
    case 'group':
      for (const name of node.keys) names.add(name);
      return node.aggregates.forEach(({ variable }) => names.add(variable));
    case 'join':
    case 'union':
      return node.inputs.forEach((input) => collect(input, alsoRead, names));
    default:
      collect(node.input, alsoRead, names);
      if ('name' in node) add([node.name]);
      if (node.type === 'extend') names.add(node.variable);
      if ('right' in node && (alsoRead || node.type === 'optional')) {
        collect(node.right, alsoRead, names);
      }
      if (alsoRead && node.type === 'extend') add([node.expression]);
      if (alsoRead && 'conditions' in node) add(node.conditions);
  }
}

/** The variables that are in scope after the node: section 18.2.1 of SPARQL 1.1. */
export function scopeOf(node: Algebra): Set<string> {
  const names = new Set<string>();
  collect(node, false, names);
  return names;
}

/** Whether the node binds or reads a variable. What a sub-select does not project is another variable. */
export function mentions(node: Algebra, name: string): boolean {
  const names = new Set<string>();
  collect(node, true, names);
  return names.has(name);
}

/** The variables that `*` stands for, sorted by name. */
export function writtenVariablesOf(node: Algebra): string[] {
  return [...scopeOf(node)].filter((name) => !name.includes(' ')).sort();
}
