/** Lowers FROM, GRAPH and SERVICE. They only choose the graphs that the patterns inside are matched in. */

import type * as Rdf from '@rdfjs/types';
import { GRAPH } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { DEFAULT_GRAPH } from '../../../layers/graph/graph-layer.js';
import { printable } from '../../common/errors.js';
import { VrdfError } from '../../common/vrdf-error.js';
import type { Queries } from '../../query/queries.js';
import { ELSEWHERE } from '../../query/versions.js';
import { versionOfGraph } from '../../rdfjs/match.js';
import { type Node, type Query, variable } from '../syntax/algebra.js';
import { mentions, scopeOf } from '../syntax/variables.js';
import { fact, VERSIONS_IRI } from '../values/version-facts.js';
import { type Context, joining, type Lowering } from './context.js';
import { factIn } from './lower-patterns.js';
import { type At, NO_ROWS, type Plan, type Source } from './plan.js';

function defaultGraphAt(at: At): Source {
  return { at, graph: DEFAULT_GRAPH };
}

/** Undefined, with a warning, for a graph that the archive never has. */
function sourceNamed(
  { queries, warnings }: Lowering,
  name: Rdf.Term,
  at: At,
): Source | 'versions' | undefined {
  if (name.value === VERSIONS_IRI) return 'versions';
  const graph = queries.store.idOf(GRAPH, `<${name.value}>`);
  if (graph !== NONE) return { at, graph };
  const version = versionOfGraph(queries, name);
  if (version !== undefined) return defaultGraphAt(version);
  const cause = queries.store.graphs
    ? 'no version has a graph of that name'
    : 'it names no version, as <version:0> does';
  warnings.add(`the graph <${printable(name.value)}> is empty: ${cause}.`);
  return undefined;
}

export function isOnOtherBranch(queries: Queries, name: Rdf.Term): boolean {
  return (versionOfGraph(queries, name) ?? 0) >= ELSEWHERE;
}

/** The context of a whole query. */
export function contextOf(lowering: Lowering, { dataset }: Query, at: number): Context {
  const distinct = (terms: readonly Rdf.Term[]): Rdf.Term[] => [
    ...new Map(terms.map((term) => [term.value, term])).values(),
  ];
  const sources = dataset
    ? distinct(dataset.from).flatMap((name) => sourceNamed(lowering, name, at) ?? [])
    : [defaultGraphAt(at)];
  const named = dataset && distinct(dataset.named);
  for (const name of named ?? []) sourceNamed(lowering, name, at);
  return { rename: (name) => name, at, sources, named, given: [], givenCertainly: [] };
}

/**
 * Lowers a pattern under `GRAPH ?name` or `SERVICE ?name`. `enter` binds a variable to each graph, and gives
 * the context for it. The pattern must not see that binding, so a stand-in is used if it mentions the name.
 */
function underVariable(
  lowering: Lowering,
  { type, input }: Node<'graph' | 'service'>,
  name: string,
  context: Context,
  enter: (variable: string) => [Plan, Context],
): Plan {
  const own = context.rename(name);
  const standIn = mentions(input, name) ? lowering.newName(name) : own;
  const [start, inner] = enter(standIn);
  const plan = [...start, ...lowering.lower(input, inner)];
  if (standIn === own) return plan;
  if (!scopeOf(input).has(name)) {
    lowering.warnings.add(
      `?${name} has no value inside ${type.toUpperCase()} ?${name} { }. Put the FILTER or BIND that uses it after the braces.`,
    );
  }
  return [...plan, { type: 'bind', variable: own, expression: variable(standIn) }];
}

function enterVersions(lowering: Lowering, name: string, context: Context): [Plan, Context] {
  const at = { set: lowering.newName('versions'), shift: 0 };
  const start = factIn(at.set, fact('iri'), variable(name));
  return [[start], { ...context, at, sources: [defaultGraphAt(at)] }];
}

export function lowerService(lowering: Lowering, node: Node<'service'>, outer: Context): Plan {
  const { name, input } = node;
  const context = { ...outer, named: undefined };
  if (name.type === 'variable') {
    return underVariable(lowering, node, name.name, context, (own) =>
      enterVersions(lowering, own, context),
    );
  }
  const at = versionOfGraph(lowering.queries, name.term);
  if (at === undefined) {
    throw new VrdfError(
      'BAD_QUERY',
      `SERVICE is refused for <${printable(name.term.value)}>: no query reaches the network. It takes a version that the archive has, like <version:0>, or a variable.`,
    );
  }
  return lowering.lower(input, { ...context, at, sources: [defaultGraphAt(at)] });
}

function inGraphNamed(
  lowering: Lowering,
  node: Node<'graph'>,
  name: Rdf.Term,
  context: Context,
): Plan {
  const { named } = context;
  const source = sourceNamed(lowering, name, context.at);
  const exists =
    source === 'versions' || (named ? named.some((own) => own.equals(name)) : source !== undefined);
  // The pattern is lowered in any case, so that what is refused does not depend on the data.
  const plan = lowering.lower(node.input, { ...context, sources: source ? [source] : [] });
  if (!exists) return [NO_ROWS, ...plan];
  const isSure = named || typeof source !== 'object' || source.graph === DEFAULT_GRAPH;
  return isSure ? plan : [{ type: 'graph', source }, ...plan];
}

export function lowerGraph(lowering: Lowering, node: Node<'graph'>, context: Context): Plan {
  const { name } = node;
  const { named } = context;
  const { queries } = lowering;
  if (name.type === 'term') return inGraphNamed(lowering, node, name.term, context);
  if (!queries.store.graphs && !named?.some((own) => isOnOtherBranch(queries, own))) {
    const plan = underVariable(lowering, node, name.name, context, (own) =>
      enterVersions(lowering, own, context),
    );
    const variables = [context.rename(name.name)];
    return named ? [...plan, { type: 'values', variables, rows: named.map((own) => [own]) }] : plan;
  }
  if (named) {
    const variables = [context.rename(name.name)];
    const branches = named.map(
      (term): Plan => [
        { type: 'values', variables, rows: [[term]] },
        ...joining(inGraphNamed(lowering, node, term, context), context),
      ],
    );
    return [{ type: 'union', branches }];
  }
  return underVariable(lowering, node, name.name, context, (graph) => {
    const source = { at: context.at, graph };
    return [[{ type: 'graph', source }], { ...context, sources: [source] }];
  });
}
