/** What a part of a query is lowered in. */

import type * as Rdf from '@rdfjs/types';
import type { Queries } from '../../query/queries.js';
import type { Algebra } from '../syntax/algebra.js';
import { effectsOfPlan, unite } from './effects.js';
import { type At, type Op, type Plan, type Source, setOf, tableOf } from './plan.js';

export interface Context {
  /** The name that a variable has in the plan. A sub-select's own variables get new names. */
  readonly rename: (name: string) => string;
  /** The version in force. */
  readonly at: At;
  /** The active graph is the merge of these. */
  readonly sources: readonly (Source | 'versions')[];
  /** What FROM NAMED lists; undefined if the query has no dataset clause, or inside SERVICE. */
  readonly named: readonly Rdf.Term[] | undefined;
  /** Inside EXISTS, the variables of the row that is tested: those that it may bind, and that it does. */
  readonly given: readonly string[];
  readonly givenCertainly: readonly string[];
}

/** What the parts of the lowering share. */
export interface Lowering {
  readonly queries: Queries;
  readonly warnings: Set<string>;
  /** The versions that patterns are matched in; NONE stands for a set. */
  readonly versionsRead: Set<number>;
  /** A plan for the node that is right if it starts from a row that binds nothing. */
  lower(node: Algebra, context: Context): Plan;
  /** Warns if the term, which is not the name after GRAPH, names a version of another branch. */
  checkTerm(term: Rdf.Term): void;
  /** A name that no written variable has. */
  newName(stem: string): string;
}

/** A hash join with the rows of a plan. Like any part of a group in SPARQL, it sees nothing of the others. */
export function apart(body: Plan, { given, sources, at }: Context): Op<'table'> {
  const { possible, reads } = effectsOfPlan(body);
  const isGiven = (name: string): boolean =>
    given.includes(name) ||
    sources.some((source) => source !== 'versions' && source.graph === name);
  return tableOf(body, possible, unite(possible, reads).filter(isGiven), setOf(at));
}

/** A plan that joins the rows of `body` with whatever rows come to it. */
export function joining(body: Plan, context: Context): Plan {
  const isPatterns = body.every(({ type }) => PATTERNS.has(type));
  return isPatterns ? body : [apart(body, context)];
}

const PATTERNS = new Set(['match', 'path', 'parts', 'values', 'table']);
