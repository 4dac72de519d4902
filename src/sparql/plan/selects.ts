/** Plans SELECT: its order, DISTINCT and its page; and how a sub-select joins. */

import { NONE } from '../../../layers/dictionary/layout.js';
import { counted } from '../../common/units.js';
import { ALL_VERSIONS } from '../../query/join/version-sets.js';
import { DistinctStep } from '../steps/seen.js';
import { SliceStep } from '../steps/slice.js';
import { SortStep } from '../steps/sort.js';
import { TableStep } from '../steps/table.js';
import { hasGroup, type Node } from '../syntax/algebra.js';
import { namesIn, variablesOf } from '../syntax/variables.js';
import type { Chain } from './chain.js';
import { type Context, type Planner, scopeOf } from './context.js';
import { describeExpression } from './describe.js';
import { prepare } from './expressions.js';
import { proveGraphs } from './graphs.js';
import { isolatedFrom } from './groups.js';

/** The rows of a select, in `chain`, whose steps so far must be its own. Version variables may still be pending. */
export function planSelect(
  planner: Planner,
  node: Node<'select'>,
  chain: Chain,
  context: Context,
): void {
  const { run } = planner;
  const { order, distinct, offset, limit } = node;
  const isPaged = offset > 0 || limit < Number.POSITIVE_INFINITY;
  const rows = distinct || (context.rows === 'distinct' && !isPaged) ? 'distinct' : 'all';
  const scope = scopeOf(planner, context);
  const projected = node.variables.map(context.names);
  planner.plan(node.input, chain, { ...context, rows });
  const sortedBy = new Set(
    order.flatMap(({ expression }) => namesIn(expression)).map(context.names),
  );
  for (const register of chain.pending.keys()) {
    // Where one row will do, one of the versions is as good as all.
    if (rows === 'distinct' && !projected.includes(register) && !sortedBy.has(register)) {
      chain.pending.delete(register);
    }
  }

  const addDistinct = (): void => {
    const ranged =
      scope === planner.fixedSet
        ? projected.find((register) => chain.pending.has(register))
        : undefined;
    const registers = projected.filter((register) => register !== ranged);
    chain.need(registers);
    const setRegister = chain.pending.get(ranged ?? NONE) ?? scope;
    chain.wrap(
      (input) => new DistinctStep(run, input, registers, setRegister),
      'keep the distinct rows',
    );
  };
  const sortsLast = [...sortedBy].every((register) => projected.includes(register));
  if (distinct && sortsLast) addDistinct();
  if (order.length > 0) {
    chain.finish();
    const keys = order.map(({ expression, descending }) => ({
      evaluate: prepare(planner, expression, chain, context),
      descending,
    }));
    const wanted =
      scope === planner.fixedSet && (sortsLast || !distinct)
        ? offset + limit
        : Number.POSITIVE_INFINITY;
    const line = `sort by ${order.map(({ expression }) => describeExpression(expression)).join(', ')}`;
    chain.wrap(
      (input) => new SortStep(planner, input, keys, [...projected, scope], wanted),
      Number.isFinite(wanted) ? `${line}, keeping ${counted(wanted, 'row')}` : line,
    );
  }
  if (distinct && !sortsLast) addDistinct();
  if (isPaged) {
    chain.finish();
    const line = [
      offset > 0 ? `skip ${counted(offset, 'row')}` : [],
      Number.isFinite(limit) ? `take ${counted(limit, 'row')}` : [],
    ]
      .flat()
      .join(', and ');
    chain.wrap((input) => new SliceStep(run, input, node, scope), line);
  }
}

export function planSubSelect(
  planner: Planner,
  node: Node<'select'>,
  chain: Chain,
  context: Context,
): void {
  const { variables, distinct, order, offset, limit } = node;
  const projected = variables.map(context.names);
  const shared = {
    ...context,
    names: planner.newNames((name) => (variables.includes(name) ? context.names(name) : undefined)),
  };
  if (
    !distinct &&
    order.length === 0 &&
    offset === 0 &&
    limit === Number.POSITIVE_INFINITY &&
    !hasGroup(node.input)
  ) {
    planner.plan(node.input, chain, shared);
    return;
  }
  proveGraphs(planner, chain, context.sources);
  chain.need(projected);
  const inner = isolatedFrom(chain, context);
  const scope = scopeOf(planner, context);
  if (scope !== planner.fixedSet) chain.narrowed.add(scope);
  if (chain.isFirst && !projected.some((register) => chain.maybe.has(register))) {
    planSelect(planner, node, inner, shared);
    inner.finish();
    chain.add(inner.step, 'stream the sub-select', inner);
    for (const register of projected) if (inner.loose.has(register)) chain.loose.add(register);
  } else {
    // The table serves every row that comes, so it is made for all versions.
    const at =
      scope === planner.fixedSet
        ? context.at
        : { version: NONE, setRegister: planner.run.newRegister(ALL_VERSIONS) };
    const sources = context.sources.map((source) =>
      source !== 'versions' && source.at.setRegister === scope ? { ...source, at } : source,
    );
    const own: Context = { ...context, names: planner.newNames(), at, sources };
    const registers = variables.map(own.names);
    const [graphRegister = planner.fixedSet] = inner.certain;
    inner.entered.add(at.setRegister);
    planSelect(planner, node, inner, own);
    inner.finish();
    inner.need(registers);
    const source = {
      step: inner.step,
      registers,
      setRegister: scopeOf(planner, own),
      graphRegister,
    };
    chain.add(
      new TableStep(planner, source, projected, scope),
      'join the stored rows of the sub-select',
      inner,
    );
  }
  chain.bind([...variablesOf(node).certain].map(context.names), projected);
}
