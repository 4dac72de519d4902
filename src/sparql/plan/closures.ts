/** Plans the property paths that repeat. */

import { ClosureStep } from '../steps/closure.js';
import { DistinctStep } from '../steps/seen.js';
import {
  type Algebra,
  type Node,
  type Path,
  type Slot,
  type Variable,
  variable,
} from '../syntax/algebra.js';
import { canBeEmpty, patternOfPath } from '../syntax/paths.js';
import { variablesOf } from '../syntax/variables.js';
import type { Chain } from './chain.js';
import { type Context, type Planner, registerOf, scopeOf } from './context.js';
import { describeExpression } from './describe.js';
import { proveGraphs } from './graphs.js';
import type { Source } from './sources.js';

/** Binds `start` to each distinct value that `node` gives it. */
function addStarts(
  planner: Planner,
  node: Algebra,
  start: number,
  chain: Chain,
  context: Context,
): void {
  const branch = chain.branch();
  planner.plan(node, branch, { ...context, rows: 'distinct' });
  chain.add(
    new DistinctStep(planner.run, branch.step, [start], scopeOf(planner, context)),
    'start at each node that has',
    branch,
  );
  chain.bind([start]);
}

function unusedVariable(planner: Planner): Variable {
  const made = planner.hidden();
  planner.unused.add(made.name);
  return made;
}

function nodesOfGraph(planner: Planner, node: Variable): Algebra {
  const unused = (): Variable => unusedVariable(planner);
  const patterns = [[node, unused(), unused()] as const, [unused(), unused(), node] as const];
  return { type: 'union', inputs: patterns.map((slots) => ({ type: 'triple', slots })) };
}

/** Marks the variables between the legs of a path that repeats. They hold whatever the leg before has reached. */
const INNER = ' leg';

export function planClosure(
  planner: Planner,
  node: Node<'closure'>,
  chain: Chain,
  context: Context,
): void {
  const { repeat } = node;
  proveGraphs(planner, chain, context.sources);
  chain.need([...variablesOf(node).certain].map(context.names));
  const isKnown = (slot: Slot): boolean =>
    slot.type === 'term' || chain.certain.has(context.names(slot.name));
  const isBackward = isKnown(node.to) && !isKnown(node.from);
  const [start, end] = isBackward ? [node.to, node.from] : [node.from, node.to];
  const path: Path = isBackward ? { type: '^', path: node.path } : node.path;
  const inner = (): Variable => variable(INNER + planner.hidden().name);

  if (start.type === 'variable') {
    const register = context.names(start.name);
    const isEmptyAllowed = canBeEmpty({ type: repeat, path });
    // Between two variables, a path of no steps links only the nodes of the graph with themselves.
    const mayBeNoNode =
      end.type === 'variable' &&
      !start.name.startsWith(INNER) &&
      !chain.given.has(register) &&
      !context.sources.includes(chain.nodes.get(register) as Source);
    if (!isKnown(start) || (isEmptyAllowed && mayBeNoNode)) {
      const starts = isEmptyAllowed
        ? nodesOfGraph(planner, start)
        : patternOfPath(start, path, unusedVariable(planner), planner.hidden);
      addStarts(planner, starts, register, chain, context);
    }
  }

  const [from, to] = [inner(), inner()];
  const link = chain.branch();
  link.bind([context.names(from.name)]);
  link.isFirst = false;
  planner.plan(patternOfPath(from, path, to, inner), link, { ...context, rows: 'distinct' });
  const [startRegister, endRegister] = [start, end].map((slot) =>
    registerOf(planner, slot, context),
  );
  const walk = {
    start: startRegister,
    end: endRegister,
    link: link.step,
    from: context.names(from.name),
    to: context.names(to.name),
    repeat,
    setRegister: scopeOf(planner, context),
  };
  chain.add(
    new ClosureStep(planner.run, walk),
    `walk from ${describeExpression(start)} to ${describeExpression(end)}, ${TIMES[repeat]}, by`,
    link,
  );
  chain.bind([...variablesOf(node).certain].map(context.names));
}

const TIMES = { '*': 'any number of times', '+': 'at least once', '?': 'at most once' };
