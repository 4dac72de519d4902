/** What a part of a query is evaluated against. */

import type * as Rdf from '@rdfjs/types';
import { GRAPH } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { printable } from '../../common/errors.js';
import type { Queries } from '../../query/queries.js';
import { versionOfGraph } from '../../rdfjs/match.js';
import { VERSIONS_IRI } from '../steps/versions.js';
import type { Surroundings } from '../surroundings.js';
import type { Algebra, Slot, Variable } from '../syntax/algebra.js';
import type { Chain } from './chain.js';
import { type At, atVersion, defaultGraphAt, type Source } from './sources.js';

export interface Context {
  /** The register of each variable. */
  readonly names: (name: string) => number;
  /** The version in force. */
  readonly at: At;
  /** The active graph is the union of these. */
  readonly sources: readonly Source[];
  /** What FROM NAMED lists; undefined if the query has no dataset clause, or inside SERVICE. */
  readonly named: readonly Rdf.Term[] | undefined;
  /** What equal rows mean further on: each is needed, only their number is, or one will do. */
  readonly rows: 'all' | 'counted' | 'distinct';
}

/** What the parts of the planner share. */
export interface Planner extends Surroundings {
  readonly queries: Queries;
  /** The variables that are named only once, so that nothing depends on their values. */
  readonly unused: Set<string>;
  /** The versions that patterns are matched in; NONE stands for a version variable. */
  readonly versionsRead: Set<number>;
  /** Adds the steps of a node to the chain. */
  plan(node: Algebra, chain: Chain, context: Context): void;
  /** Variables with registers of their own, except those for which `shared` gives one. */
  newNames(shared?: (name: string) => number | undefined): Context['names'];
  hidden(): Variable;
}

/** The register whose versions DISTINCT, groups and paths must keep apart. */
export function scopeOf({ fixedSet }: Planner, { at }: Context): number {
  return at.version === NONE ? at.setRegister : fixedSet;
}

/** Undefined, with a warning, for a graph that the archive never has. */
export function sourceNamed(
  { queries, warnings }: Planner,
  name: Rdf.Term,
  at: At,
): Source | undefined {
  if (name.value === VERSIONS_IRI) return 'versions';
  const graph = queries.store.idOf(GRAPH, `<${name.value}>`);
  if (graph !== NONE) return { at, graph, graphRegister: NONE };
  const version = versionOfGraph(queries, name);
  if (version !== undefined) return defaultGraphAt(atVersion(version));
  const cause = queries.store.graphs
    ? 'no version has a graph of that name'
    : 'it names no version, as <version:0> does';
  warnings.add(`the graph <${printable(name.value)}> is empty: ${cause}.`);
  return undefined;
}

/** A constant gets one too. */
export function registerOf(
  { run, terms }: Planner,
  slot: Slot,
  { names }: Pick<Context, 'names'>,
): number {
  return slot.type === 'variable' ? names(slot.name) : run.newRegister(terms.idOfTerm(slot.term));
}

export const NO_ROWS: Algebra = { type: 'values', variables: [], rows: [] };
