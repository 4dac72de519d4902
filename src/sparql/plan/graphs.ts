/** GRAPH and SERVICE. Each only changes the context of its pattern, which then joins with those around it. */

import { GRAPH } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { DEFAULT_GRAPH } from '../../../layers/graph/graph-layer.js';
import { printable } from '../../common/errors.js';
import { counted } from '../../common/units.js';
import { VrdfError } from '../../common/vrdf-error.js';
import { ALL_TRIPLES } from '../../query/id-pattern.js';
import { ALL_VERSIONS } from '../../query/join/version-sets.js';
import { versionOfGraph } from '../../rdfjs/match.js';
import { EachTermStep, TallyStep } from '../steps/tally.js';
import { SetStep } from '../steps/versions.js';
import { type Algebra, constant, joinOf, type Node } from '../syntax/algebra.js';
import { variablesOf } from '../syntax/variables.js';
import type { Chain } from './chain.js';
import { type Context, NO_ROWS, type Planner, sourceNamed } from './context.js';
import { type At, atVersion, defaultGraphAt, type Source } from './sources.js';

/** A part of a join, with its own context. */
export interface Element {
  readonly node: Algebra;
  readonly context: Context;
}

/** The variable is pending from now on, unless something may have bound it. */
function enterVersions(planner: Planner, register: number, allowed: number, chain: Chain): At {
  const { run } = planner;
  const known = chain.pending.get(register);
  const setRegister = known ?? run.newRegister(ALL_VERSIONS);
  const change = (set: number): number =>
    known === undefined ? allowed : run.sets.intersect(set, allowed);
  if (known === undefined || allowed !== ALL_VERSIONS) {
    chain.check(
      new SetStep(run, setRegister, change),
      `let ${planner.nameOf(register)} be a set of ${counted(run.sets.sizeOf(allowed), 'version')}`,
    );
    (known === undefined ? chain.entered : chain.narrowed).add(setRegister);
  }
  const mayBeBound = known === undefined && chain.maybe.has(register);
  chain.pending.set(register, setRegister);
  chain.bind([], [register]);
  if (mayBeBound) chain.expand([register]);
  return { version: NONE, setRegister };
}

function enterService(
  planner: Planner,
  { name, input }: Node<'service'>,
  chain: Chain,
  context: Context,
): Element {
  let at: At;
  if (name.type === 'variable') {
    at = enterVersions(planner, context.names(name.name), ALL_VERSIONS, chain);
  } else {
    const version = versionOfGraph(planner.queries, name.term);
    if (version === undefined) {
      throw new VrdfError(
        'BAD_QUERY',
        `SERVICE is refused for <${printable(name.term.value)}>: no query reaches the network. It takes a version that the archive has, like <version:0>, or a variable.`,
      );
    }
    at = atVersion(version);
  }
  return {
    node: input,
    context: { ...context, at, sources: [defaultGraphAt(at)], named: undefined },
  };
}

function enterGraph(
  planner: Planner,
  { name, input }: Node<'graph'>,
  chain: Chain,
  context: Context,
): Element {
  const { named } = context;
  const { queries, run } = planner;
  if (name.type === 'term') {
    const source = sourceNamed(planner, name.term, context.at);
    const exists =
      source === 'versions' ||
      (named ? named.some((term) => term.equals(name.term)) : source !== undefined);
    if (!named && typeof source === 'object' && source.graph !== DEFAULT_GRAPH) {
      chain.unproven.add(source);
    }
    // The pattern is still planned, so that what is refused does not depend on the data.
    return {
      node: exists ? input : joinOf([NO_ROWS, input]),
      context: { ...context, sources: source ? [source] : [] },
    };
  }
  const register = context.names(name.name);
  if (!queries.store.graphs) {
    const listed = named
      ?.flatMap((term) => versionOfGraph(queries, term) ?? [])
      .sort((a, b) => a - b);
    const at = enterVersions(planner, register, listed ? run.sets.of(listed) : ALL_VERSIONS, chain);
    return { node: input, context: { ...context, at, sources: [defaultGraphAt(at)] } };
  }
  if (named) {
    const inputs = named.map((term) =>
      joinOf([
        { type: 'values', variables: [name.name], rows: [[term]] },
        { type: 'graph', name: constant(term), input },
      ]),
    );
    return { node: { type: 'union', inputs }, context };
  }
  const source = { at: context.at, graph: NONE, graphRegister: register };
  chain.bind([], [register]);
  chain.unproven.add(source);
  return { node: input, context: { ...context, sources: [source] } };
}

/** The parts of a join, with those inside GRAPH and SERVICE among them. */
export function elementsOf(
  planner: Planner,
  node: Algebra,
  chain: Chain,
  context: Context,
): Element[] {
  if (node.type === 'join') {
    return node.inputs.flatMap((input) => elementsOf(planner, input, chain, context));
  }
  for (const source of node.type === 'triple' || node.type === 'closure' ? context.sources : []) {
    if (source !== 'versions') planner.versionsRead.add(source.at.version);
  }
  if (node.type !== 'graph' && node.type !== 'service') return [{ node, context }];
  const { name } = node;
  const { named, possible } = variablesOf(node.input);
  if (name.type === 'variable' && named.has(name.name) && !possible.has(name.name)) {
    const keyword = `${node.type.toUpperCase()} ?${name.name}`;
    planner.warnings.add(
      `?${name.name} has no value inside ${keyword} { }. Put the FILTER or BIND that uses it after the braces.`,
    );
  }
  const inner =
    node.type === 'graph'
      ? enterGraph(planner, node, chain, context)
      : enterService(planner, node, chain, context);
  return elementsOf(planner, inner.node, chain, inner.context);
}

/** Keeps the rows in which those of these graphs that are unproven exist, and binds their variables. */
export function proveGraphs(planner: Planner, chain: Chain, sources: Iterable<Source>): void {
  for (const source of [...sources]) {
    if (source === 'versions' || !chain.unproven.delete(source)) continue;
    const { run } = planner;
    const { at, graph, graphRegister } = source;
    if (graph === NONE) {
      chain.need([graphRegister]);
      chain.add(
        new EachTermStep(run, GRAPH, graphRegister),
        `take each named graph as ${planner.nameOf(graphRegister)}`,
      );
      chain.bind([graphRegister]);
    }
    const atom = {
      ...at,
      pattern: { ...ALL_TRIPLES, graph },
      registers: [NONE, NONE, NONE, graphRegister],
      namedOnly: true,
    };
    if (at.version === NONE) chain.narrowed.add(at.setRegister);
    // Asking for one triple is always cheap, so no table of them all is ever made.
    chain.check(
      new TallyStep(false, run, atom, Number.POSITIVE_INFINITY),
      'check that the graph has a triple',
    );
  }
}
