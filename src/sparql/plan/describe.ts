/** A plan in words, with a line for each operator. */

import { printable } from '../../common/errors.js';
import { counted } from '../../common/units.js';
import { spellTerm } from '../../terms/from-rdfjs.js';
import { constant, type Expression, type Path } from '../syntax/algebra.js';
import {
  type Aggregation,
  type At,
  bodiesOf,
  type Op,
  type Operator,
  type Plan,
  type Source,
} from './plan.js';

function variable(name: string): string {
  return `?${name.replaceAll(' ', '_')}`;
}

function variables(names: readonly string[]): string {
  return names.map(variable).join(' ');
}

function setName(set: string): string {
  return set.replace(' ', '_');
}

function signed(shift: number): string {
  return shift === 0 ? '' : `${shift > 0 ? '+' : ''}${shift}`;
}

function expression(own: Expression): string {
  if (own.type === 'variable') return variable(own.name);
  if (own.type === 'term') return printable(spellTerm(own.term, (node) => `_:${node.value}`));
  if (own.type === 'fact') return `${own.name}(version${signed(own.shift)})`;
  if (own.type === 'exists') return 'EXISTS {…}';
  const { name } = own;
  const args = own.args.map(expression);
  if (!/\w/.test(name)) {
    return args.length === 1 && name === '!' ? `!${args[0]}` : `(${args.join(` ${name} `)})`;
  }
  return `${name.includes(':') ? `<${printable(name)}>` : name.toUpperCase()}(${args.join(', ')})`;
}

function pathText(path: Path): string {
  if (path.type === 'link') return expression(constant(path.iri));
  if (path.type === 'other') {
    return `!(${path.iris.map((iri) => expression(constant(iri))).join('|')})`;
  }
  if ('paths' in path) return `(${path.paths.map(pathText).join(path.type)})`;
  return path.type === '^' ? `^${pathText(path.path)}` : pathText(path.path) + path.type;
}

function when(at: At): string {
  return typeof at === 'number' ? `at version ${at}` : `at ${setName(at.set)}${signed(at.shift)}`;
}

function where({ at, graph }: Source): string {
  return typeof graph === 'string' ? `in ${variable(graph)} ${when(at)}` : when(at);
}

function pattern({ slots, source }: Op<'match'>): string {
  return `${slots.map(expression).join(' ')} ${where(source)}`;
}

function aggregation({
  name,
  argument,
  distinctBy,
  ofVersions,
  variable: own,
}: Aggregation): string {
  const value = argument === undefined ? '*' : variable(argument);
  const read = ofVersions
    ? `${expression(ofVersions.value)} over ${setName(ofVersions.set)}`
    : value;
  return `${name.toUpperCase()}(${distinctBy ? 'DISTINCT ' : ''}${read}) as ${variable(own)}`;
}

function clause(words: string, text: string | undefined): string {
  return text ? ` ${words} ${text}` : '';
}

function line(op: Operator): string {
  switch (op.type) {
    case 'match':
      if (op.wanted?.length === 0) return `${op.needsOne ? 'look for' : 'count'} ${pattern(op)}`;
      return `match ${pattern(op)}`;
    case 'leapfrog':
      return `leapfrog over ${variables(op.variables)}: ${op.patterns.map(pattern).join(', ')}`;
    case 'trees':
      return `walk the trees of ${op.patterns.map(pattern).join(' and ')} together`;
    case 'path': {
      const ends = op.fanOuts && (op.fanOuts[0] <= op.fanOuts[1] ? op.from : op.to);
      const places = op.sources.map((own) =>
        own === 'versions' ? 'among the versions' : where(own),
      );
      return `${op.anyEnd ? 'look for' : 'walk'} ${expression(op.from)} ${pathText(op.path)} ${expression(op.to)} ${places.join(' and ')}${clause('from', ends && expression(ends))}`;
    }
    case 'parts':
      return `match ${variable(op.variable)} with <<( ${op.slots.map(expression).join(' ')} )>>`;
    case 'values':
      return `join ${counted(op.rows.length, 'row')} of VALUES ${variables(op.variables)}`.trimEnd();
    case 'graph':
      return `check that the graph has a triple ${where(op.source)}`;
    case 'predicates':
      return `take each predicate as ${variable(op.variable)}`;
    case 'filter':
      return `filter ${expression(op.condition)}`;
    case 'bind':
      return `bind ${variable(op.variable)} to ${expression(op.expression)}`;
    case 'key':
      return `bind ${variable(op.variable)} to the hash of ${expression(op.expression)}`;
    case 'version':
      return `bind ${variable(op.variable)} to ${expression(op.value)} for each of ${setName(op.set)}`;
    case 'narrow':
      return `keep those of ${setName(op.set)} where ${expression(op.condition)}`;
    case 'weigh':
      return `count the row for each of ${setName(op.set)}`;
    case 'single':
      return 'take the rows one by one';
    case 'union':
      return 'either';
    case 'merge':
      return `take ${variables(op.variables)} once from either`;
    case 'optional':
      return 'optionally';
    case 'exists':
      if (typeof op.verdict === 'string') return `${op.verdict} the row if there is a match for`;
      return `bind ${variable(op.verdict.variable)} to whether there is a match for`;
    case 'table':
      return `join a table${clause('of', variables(op.variables))}, made once${clause('for each', variables(op.parameters))} from`;
    default:
      return wholeLine(op) + clause('for each of', op.set && setName(op.set));
  }
}

function wholeLine(op: Op<'group'> | Op<'distinct'> | Op<'sort'> | Op<'slice'>): string {
  switch (op.type) {
    case 'group':
      return `group the rows${clause('by', variables(op.keys))}${clause('with', op.aggregations.map(aggregation).join(', '))}`;
    case 'distinct':
      return `keep the distinct rows${clause('of', variables(op.variables))}`;
    case 'sort': {
      const keys = op.keys.map(
        (key) => variable(key.variable) + (key.descending ? ' descending' : ''),
      );
      const kept = Number.isFinite(op.wanted) ? `, keeping ${counted(op.wanted, 'row')}` : '';
      return `sort by ${keys.join(', ')}${kept}`;
    }
    default: {
      const skip = op.offset > 0 ? [`skip ${counted(op.offset, 'row')}`] : [];
      const take = Number.isFinite(op.limit) ? [`take ${counted(op.limit, 'row')}`] : [];
      return [...skip, ...take].join(', and ');
    }
  }
}

function linesOf(plan: Plan, withEstimates: boolean): string[] {
  return plan.flatMap((op) => {
    const bodies = bodiesOf(op).map((body) => linesOf(body, withEstimates));
    // These work on the rows of their bodies, which therefore read best before them.
    if ('set' in op && 'body' in op) return [...bodies[0], line(op)];
    const rows = withEstimates && op.type === 'match' && op.wanted?.length !== 0 && op.expected;
    const note = rows
      ? ` (expecting ${counted(Math.ceil(Math.min(1e15, rows.rowsIn * rows.fanOut)), 'row')})`
      : '';
    const indented = bodies.flatMap((lines, i) => [
      ...(i > 0 ? ['or'] : []),
      ...lines.map((own) => `  ${own}`),
    ]);
    return [line(op) + note, ...indented];
  });
}

export function describePlan(plan: Plan, withEstimates = true): string {
  return linesOf(plan, withEstimates)
    .map((own) => `${own}\n`)
    .join('');
}
