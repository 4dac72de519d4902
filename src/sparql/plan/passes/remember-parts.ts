import { Bound, effectsOf, effectsOfPlan, namedBy, unite } from '../effects.js';
import { type Needs, needsBefore, needsInside } from '../needs.js';
import { hasOperator, mapBodies, type Operator, type Plan, tableOf } from '../plan.js';
import { canRunApart, fanOutOf } from './apart.js';
import type { PassContext } from './pass.js';

/** Starting a table costs about as much as reading this many rows. */
const WIDE = 32;

function mayRepeatWork(op: Operator): boolean {
  return (op.expected?.rowsIn ?? 1) > 1 && fanOutOf(op) > 1 && op.type !== 'optional';
}

/** The first operators of `ops`, as far as they go on from each other and use no more of the row than the first. */
function partOf(ops: Plan, parameters: readonly string[], { possible }: Bound): Plan {
  const own = new Set<string>();
  let end = 0;
  for (; end < ops.length && canRunApart(ops.slice(0, end + 1)); end++) {
    const named = namedBy(ops[end]);
    if (named.some((name) => possible.has(name) && !parameters.includes(name))) break;
    if (end > 0 && !named.some((name) => own.has(name))) break;
    for (const name of effectsOf(ops[end]).possible) if (!possible.has(name)) own.add(name);
  }
  return ops.slice(0, end);
}

function needsAt(rest: Plan, atEnd: Needs): Needs {
  return rest.reduceRight((after, op) => needsBefore(op, after), atEnd);
}

/** Each binding of `variables` once, with its count if that is needed. */
function collapsed(body: Plan, variables: readonly string[], counts: boolean): Plan {
  const [set] = effectsOfPlan(body).sets;
  if (counts) {
    const group = { keys: variables, aggregations: [], isImplicit: false, keepsWeights: true };
    return [{ type: 'group', body, set, ...group }];
  }
  return variables.length > 0
    ? [{ type: 'distinct', body, set, variables }]
    : [{ type: 'slice', body, set, offset: 0, limit: 1 }];
}

/** A table for the first operators of `ops` and how many they are, if that saves work. */
function tableFor(ops: Plan, bound: Bound, atEnd: Needs): [Operator, number] | undefined {
  const [first] = ops;
  if (!mayRepeatWork(first)) return undefined;
  const parameters = namedBy(first).filter((name) => bound.possible.has(name));
  if (parameters.length > 0 && fanOutOf(first) < WIDE) return undefined;
  const part = partOf(ops, parameters, bound);
  const { possible, sets } = effectsOfPlan(part);
  // These make tables of their own, and a pattern at one version counts its matches at once.
  const isCheap = part.length === 1 && first.type !== 'union' && sets.length === 0;
  if (part.length === 0 || isCheap || (part.length === 1 && first.type === 'table')) {
    return undefined;
  }
  const needs = needsAt(ops.slice(part.length), atEnd);
  const own = possible.filter((name) => !bound.certain.has(name));
  const variables = own.filter((name) => needs.variables.has(name));
  const dropsRows = part.some(({ type }) => type === 'filter' || type === 'exists');
  const collapses = variables.length < own.length;
  if (parameters.length > 0 && !dropsRows && !collapses) return undefined;
  const once = [{ ...first, expected: { rowsIn: 1, fanOut: fanOutOf(first) } }, ...part.slice(1)];
  const body = collapses ? collapsed(once, variables, needs.counts) : once;
  return [tableOf(body, variables, parameters, sets[0]), part.length];
}

/**
 * A table for the operators `done`, if the next one meets many rows for each, and all that is still needed of
 * them is what it joins on. `start` is what was bound before them.
 */
function tableBefore(done: Plan, rest: Plan, start: Bound, atEnd: Needs): Operator | undefined {
  const [next] = rest;
  if (!mayRepeatWork(next) || fanOutOf(next) < WIDE || done.length === 0 || !canRunApart(done)) {
    return undefined;
  }
  const { possible, reads, sets } = effectsOfPlan(done);
  const needs = needsAt(rest, atEnd);
  const own = possible.filter((name) => !start.certain.has(name));
  const variables = own.filter((name) => needs.variables.has(name));
  if (variables.length === own.length || !variables.every((name) => namedBy(next).includes(name))) {
    return undefined;
  }
  const parameters = unite(possible, reads).filter((name) => start.possible.has(name));
  return tableOf(collapsed(done, variables, needs.counts), variables, parameters, sets[0]);
}

function withTables(plan: Plan, bound: Bound, atEnd: Needs): Plan {
  const start = bound.copy();
  let result: Operator[] = [];
  for (let at = 0; at < plan.length; ) {
    const table = tableBefore(result, plan.slice(at), start, atEnd);
    if (table) result = [table];
    const [op, length] = (!table && tableFor(plan.slice(at), bound, atEnd)) || [plan[at], 1];
    at += length;
    const inside = (body: Plan): Plan =>
      hasOperator(body, mayRepeatWork)
        ? withTables(body, bound.inside(op), needsInside(op, needsAt(plan.slice(at), atEnd)))
        : body;
    result.push(mapBodies(op, inside));
    bound.pass(op);
  }
  return result;
}

/**
 * A part of a join may use nothing of the row that comes to it, or only terms that many rows share. Such a
 * part runs once for each binding of what it uses, and what is needed of its rows is kept in a table. Rows
 * that differ only in what is no longer needed are merged in the same way, before they multiply.
 */
export function rememberParts(plan: Plan, { needs }: PassContext): Plan {
  return hasOperator(plan, mayRepeatWork) ? withTables(plan, Bound.nothing(), needs) : plan;
}
