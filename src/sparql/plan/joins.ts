/** Plans a join: puts its parts in order, and makes the steps of its patterns. */

import {
  GRAPH,
  OBJECT,
  PLACES,
  PREDICATE,
  SUBJECT,
} from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { counted } from '../../common/units.js';
import { type Joinable, orderJoin, type Stage } from '../../query/join/order.js';
import { PatternStep } from '../../query/join/pattern-step.js';
import { type PatternPart, partOf, stepOf } from '../../query/join/plan.js';
import { Pipeline } from '../../query/join/step.js';
import { UnionStep } from '../steps/branches.js';
import { DistinctStep } from '../steps/seen.js';
import { EachTermStep, TallyStep } from '../steps/tally.js';
import { VERSIONS_IRI, VersionFactsStep } from '../steps/versions.js';
import { type Algebra, hasGroup, type Node, type Slot } from '../syntax/algebra.js';
import { variablesOf } from '../syntax/variables.js';
import type { Chain } from './chain.js';
import { type Context, type Planner, registerOf, scopeOf } from './context.js';
import { describeExpression } from './describe.js';
import { atomOf, estimate } from './estimates.js';
import { type Element, elementsOf, proveGraphs } from './graphs.js';
import type { DataSource } from './sources.js';

type Part = Element & Joinable & Partial<PatternPart>;

function partFor(planner: Planner, { node, context }: Element): Part {
  const [source, ...others] = context.sources;
  if (node.type === 'triple' && typeof source === 'object' && others.length === 0) {
    return {
      node,
      context,
      ...partOf(planner.queries.statistics, atomOf(planner, node.slots, source, context.names)),
    };
  }
  const { certain, named } = variablesOf(node);
  const inputs = [...named].map(context.names);
  const known = new Map<string, number>();
  const rows = (bound: ReadonlySet<number>): number => {
    const key = inputs.filter((register) => bound.has(register)).join();
    // Groups are made anew for each row that comes to them, so they go first.
    if (!known.has(key)) {
      known.set(key, hasGroup(node) ? 0 : estimate(planner, node, context, bound));
    }
    return known.get(key) as number;
  };
  return { node, context, variables: [...certain].map(context.names), rows };
}

function describePattern(planner: Planner, { node, atom }: Part): string {
  const where =
    !atom || atom.version === NONE ? 'in the set of versions' : `at version ${atom.version}`;
  const graph =
    atom && atom.registers[GRAPH] !== NONE ? ` in ${planner.nameOf(atom.registers[GRAPH])}` : '';
  return `${(node as Node<'triple'>).slots.map(describeExpression).join(' ')}${graph} ${where}`;
}

function addPatterns(planner: Planner, stage: Stage<Part & PatternPart>, chain: Chain): void {
  const { run } = planner;
  const [first] = stage.parts;
  const registers = stage.parts.flatMap((part) => part.variables);
  chain.need(registers);
  const slots = (first.node as Node<'triple'>).slots;
  const isUnused = (slot: Slot): boolean =>
    slot.type === 'variable' && planner.unused.has(slot.name);
  const open = PLACES.filter((place) => {
    const register = first.atom.registers[place];
    return (
      register !== NONE &&
      !chain.certain.has(register) &&
      !(place !== GRAPH && isUnused(slots[place]))
    );
  });
  const listsPredicates =
    open.length === 1 &&
    open[0] === PREDICATE &&
    isUnused(slots[SUBJECT]) &&
    isUnused(slots[OBJECT]) &&
    first.atom.registers[GRAPH] === NONE;
  const tallies =
    !stage.variables &&
    first.context.rows !== 'all' &&
    slots.some(isUnused) &&
    (open.length === 0 || listsPredicates);
  const lookups = chain.rows * stage.rowsIn;
  const expected = ` (expecting ${counted(Math.ceil(Math.min(1e15, chain.rows * stage.rowsOut)), 'row')})`;
  if (tallies) {
    const counts = first.context.rows === 'counted';
    const predicate = first.atom.registers[PREDICATE];
    if (listsPredicates) {
      chain.add(
        new EachTermStep(run, PREDICATE, predicate),
        `take each predicate as ${planner.nameOf(predicate)}`,
      );
    }
    const size = listsPredicates ? Number.POSITIVE_INFINITY : first.size;
    chain.add(
      new TallyStep(counts, run, first.atom, size, lookups),
      `${counts ? 'count' : 'look for'} ${describePattern(planner, first)}`,
    );
  } else {
    const step = stepOf(run, { ...stage, rowsIn: lookups });
    const patterns = stage.parts.map((part) => describePattern(planner, part)).join(', ');
    chain.add(
      step,
      stage.variables
        ? `leapfrog over ${stage.variables.map(planner.nameOf).join(' ')}: ${patterns}`
        : `match ${patterns}${expected}`,
    );
    if (step instanceof PatternStep) {
      chain.feeder = {
        step,
        places: new Map(open.map((place) => [first.atom.registers[place], place])),
      };
    }
  }
  chain.bind(registers);
  for (const { atom, context } of stage.parts) {
    const [source] = context.sources;
    chain.unproven.delete(source as DataSource);
    for (const place of [SUBJECT, OBJECT]) chain.nodes.set(atom.registers[place], source);
    if (atom.version === NONE) chain.narrowed.add(atom.setRegister);
  }
}

/** A pattern in the graph of versions, or in the union of several graphs or of none. */
function addOtherPattern(
  planner: Planner,
  node: Node<'triple'>,
  chain: Chain,
  context: Context,
): void {
  const registers = [...variablesOf(node).certain].map(context.names);
  const pattern = node.slots.map(describeExpression).join(' ');
  chain.need(registers);
  if (context.sources.length === 1) {
    chain.add(
      new VersionFactsStep(
        planner,
        node.slots.map((slot) => registerOf(planner, slot, context)),
      ),
      `match ${pattern} in <${VERSIONS_IRI}>`,
    );
  } else {
    const branches = context.sources.map((source) => {
      const branch = chain.branch();
      planJoinOf(planner, node, branch, { ...context, sources: [source], rows: 'all' });
      return branch;
    });
    const union = new Pipeline(planner.run, [new UnionStep(branches.map((branch) => branch.step))]);
    chain.add(
      new DistinctStep(planner.run, union, registers, scopeOf(planner, context)),
      `match ${pattern} once, in any of ${counted(branches.length, 'graph')}`,
      ...branches,
    );
  }
  chain.bind(registers);
}

export function planJoinOf(planner: Planner, node: Algebra, chain: Chain, context: Context): void {
  const outerGraphs = new Set(chain.unproven);
  const parts = elementsOf(planner, node, chain, context).map((element) =>
    partFor(planner, element),
  );
  chain.flush();
  const filters = chain.waiting
    .filter((condition) => !condition.isLate)
    .map((condition) => condition.registers);
  const { rows } = chain;
  for (const stage of orderJoin(parts, chain.certain, filters)) {
    const [first] = stage.parts;
    chain.rows = first.atom ? rows : rows * stage.rowsIn;
    if (first.atom) addPatterns(planner, stage as Stage<Part & PatternPart>, chain);
    else if (first.node.type === 'triple') {
      addOtherPattern(planner, first.node, chain, first.context);
    } else planner.plan(first.node, chain, first.context);
    chain.rows = rows * stage.rowsOut;
    chain.flush();
  }
  proveGraphs(
    planner,
    chain,
    [...chain.unproven].filter((source) => !outerGraphs.has(source)),
  );
  chain.flush(true);
}
