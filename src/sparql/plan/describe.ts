/** Expressions in words, for a plan. */

import { printable } from '../../common/errors.js';
import { spellTerm } from '../../terms/from-rdfjs.js';
import type { Expression } from '../syntax/algebra.js';

export function describeVariable(name: string): string {
  return `?${name.replace(' ', '_')}`;
}

export function describeExpression(expression: Expression): string {
  if (expression.type === 'variable') return describeVariable(expression.name);
  if (expression.type === 'term') {
    return printable(spellTerm(expression.term, (node) => `_:${node.value}`));
  }
  if (expression.type === 'exists') return 'EXISTS {…}';
  const { name } = expression;
  const args = expression.args.map(describeExpression);
  if (!/\w/.test(name)) {
    return args.length === 1 ? `${name}${args[0]}` : `(${args.join(` ${name} `)})`;
  }
  return `${name.includes(':') ? `<${printable(name)}>` : name.toUpperCase()}(${args.join(', ')})`;
}
