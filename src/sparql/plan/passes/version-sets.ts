import { call, constant, type Expression } from '../../syntax/algebra.js';
import { mapParts, namesIn } from '../../syntax/variables.js';
import { TRUE } from '../../values/value.js';
import { effectsOf, effectsOfPlan, namedBy } from '../effects.js';
import {
  type At,
  hasOperator,
  isWhole,
  mapBodies,
  type Op,
  type Operator,
  type Plan,
  type Source,
  type WholeOperator,
} from '../plan.js';
import { Deferrals, hasValue } from './deferred.js';
import type { PassContext } from './pass.js';
import { addDistinct, addGroup } from './version-groups.js';

/** An operator's set and its expression of facts, in the set that it is an alias of. */
function resolved(state: Deferrals, name: string, expression: Expression): [string, Expression] {
  const { set, shift } = state.aliases.resolve({ set: name, shift: 0 });
  state.sets.add(set);
  const shifted = (part: Expression): Expression =>
    part.type === 'fact' ? { ...part, shift: part.shift + shift } : part;
  return [set, mapParts(expression, shifted)];
}

function addVersion(op: Op<'version'>, state: Deferrals): void {
  const { variable } = op;
  const [set, value] = resolved(state, op.set, op.value);
  const old = state.deferred.get(variable);
  if (old?.set === set && old.isCertain && JSON.stringify(old.value) === JSON.stringify(value)) {
    return;
  }
  if (old?.set !== set && !state.isFree(variable)) {
    state.bind([variable]);
    return state.add({ ...op, set, value });
  }
  const isAlways = value.type === 'fact' && value.shift === 0 && /iri|index/.test(value.name);
  if (!isAlways) state.add({ type: 'narrow', set, condition: hasValue(value) });
  if (old) {
    const condition = call('coalesce', call('sameterm', old.value, value), constant(TRUE.term));
    state.add({ type: 'narrow', set, condition });
  }
  state.deferred.set(variable, { set, value, isCertain: true });
}

/**
 * A filter on deferred variables narrows the newest of their sets. Those of other sets are bound first, so a
 * comparison of two versions lists only one of them.
 */
function addNarrowing(written: Expression, state: Deferrals): boolean {
  const names = namesIn([written]);
  const sets = names.map((name) => state.deferred.get(name)?.set);
  const set = [...state.sets].findLast((own) => sets.includes(own));
  const condition = set && !sets.includes(undefined) && state.inFacts(written, set);
  if (!condition) return false;
  state.bind(namesIn([condition]));
  state.add({ type: 'narrow', set, condition });
  return true;
}

/** An OPTIONAL that only gives a version one more fact, such as its label, is deferred too. */
function deferOptional(body: Plan, state: Deferrals): boolean {
  const last = body.at(-1);
  if (last?.type !== 'version' || !state.sets.has(last.set) || !state.isFree(last.variable)) {
    return false;
  }
  const { set, variable } = last;
  const conditions = body.flatMap((op) =>
    op.type === 'narrow' && op.set === set && effectsOf(op).reads.length === 0 ? op.condition : [],
  );
  if (!last.isDeferred || conditions.length < body.length - 1) return false;
  const value = call('if', call('&&', ...conditions), last.value, call('coalesce'));
  state.deferred.set(variable, { set, value, isCertain: false });
  return true;
}

function addNested(
  op: Op<'optional' | 'exists'> & Operator,
  state: Deferrals,
  context: PassContext,
): void {
  const body = walk(op.body, state.inside(), context).finish();
  if (op.type === 'optional' && deferOptional(body, state)) return;
  state.add({ ...op, body, sets: effectsOfPlan(body).sets.filter((set) => state.sets.has(set)) });
}

function addWhole(op: WholeOperator, state: Deferrals, context: PassContext): void {
  const inner = walk(op.body, state.inside(), context);
  if (op.type === 'group') addGroup(op, inner, state, context);
  else if (op.type === 'distinct') addDistinct(op, inner, state, context);
  else state.add({ ...op, body: inner.finish() });
}

/** An operator that needs the terms of its variables. */
function addOther(op: Operator, state: Deferrals, context: PassContext): void {
  const atOf = (at: At): At => (typeof at === 'number' ? at : state.aliases.resolve(at));
  const moved = (source: Source): Source => ({ at: atOf(source.at), graph: source.graph });
  state.bind(op.type === 'single' ? state.deferred.keys() : namedBy(op));
  if (op.type === 'match' || op.type === 'graph') state.add({ ...op, source: moved(op.source) });
  else if (op.type === 'path') {
    state.add({ ...op, sources: op.sources.map((own) => (own === 'versions' ? own : moved(own))) });
  } else if (op.type === 'single') state.add({ ...op, sets: [...state.sets] });
  else if (op.type === 'table') {
    const { versions, parameters } = op;
    const start = Deferrals.anew(parameters, versions ? [versions.inner] : []);
    const body = walk(op.body, start, context).finish();
    state.add({
      ...op,
      body,
      versions: versions && { ...versions, outer: state.aliases.resolve(versions.outer) },
    });
  } else {
    const anew = (body: Plan): Plan =>
      walk(body, Deferrals.anew(namedBy(op), []), context).finish();
    state.add(mapBodies(op, anew));
  }
}

function addOperator(op: Operator, state: Deferrals, context: PassContext): void {
  if (op.type === 'version') return addVersion(op, state);
  if (op.type === 'narrow') {
    const [set, condition] = resolved(state, op.set, op.condition);
    return state.add({ type: 'narrow', set, condition });
  }
  if (op.type === 'optional' || op.type === 'exists') return addNested(op, state, context);
  if (op.type === 'union') {
    return state.add(mapBodies(op, (body) => walk(body, state.inside(), context).finish()));
  }
  if (isWhole(op)) return addWhole(op, state, context);
  if (op.type === 'filter' && !effectsOf(op).isVolatile) {
    if (addNarrowing(op.condition, state)) return;
  } else if (op.type === 'bind' && !effectsOf(op).isVolatile && state.isFree(op.variable)) {
    const own = state.ofFacts(op.expression);
    if (own) return void state.deferred.set(op.variable, own);
  }
  addOther(op, state, context);
}

function walk(plan: Plan, state: Deferrals, context: PassContext): Deferrals {
  state.aliases.link(plan, state.sets);
  for (const op of plan) {
    addOperator(op, state, context);
    state.aliases.pass(op);
  }
  return state;
}

/**
 * Makes a question about all versions cost what changed. A variable that names a version, or holds its index,
 * label or time, is **deferred**: the row keeps its whole set of versions until something needs the term.
 * Filters on such variables narrow the set, and MIN, MAX and COUNT read it.
 */
export function keepVersionSets(plan: Plan, context: PassContext): Plan {
  if (!hasOperator(plan, ({ type }) => type === 'version')) return plan;
  return walk(plan, Deferrals.anew([], []), context).finish();
}
