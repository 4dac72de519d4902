/**
 * A **plan** is plain data: a list of operators, each of which extends or drops the rows that come from the
 * one before. `lower.ts` makes a plan that is right but slow, the passes in `passes/` rewrite it, and
 * `steps/compile.ts` turns it into steps.
 *
 * Besides variables, a row has **sets** of versions, which have names too. The row stands for one row at
 * each version of each set. A set has all versions until an operator narrows it.
 */

import type * as Rdf from '@rdfjs/types';
import type { IdPattern } from '../../query/id-pattern.js';
import type { Expression, Path, Slot } from '../syntax/algebra.js';

/** The version that comes `shift` after each one in a set. */
export interface InSet {
  readonly set: string;
  readonly shift: number;
}

/** Or one version, by its index. */
export type At = number | InSet;

/** A graph of the archive: the one with an ID, or the one that a variable names. */
export interface Source {
  readonly at: At;
  readonly graph: number | string;
}

export interface Aggregation {
  readonly name: string;
  /** Undefined for `*`. */
  readonly argument: string | undefined;
  /** With DISTINCT, the variables that tell rows apart. */
  readonly distinctBy: readonly string[] | undefined;
  readonly separator: string;
  readonly variable: string;
  /** Takes the place of `argument`: its value at each version of a set. */
  readonly ofVersions?: { readonly set: string; readonly value: Expression };
}

/** These run inside the row that comes to them. */
interface RowOperators {
  match: {
    slots: readonly Slot[];
    source: Source;
    /** The pattern with every variable as a wildcard. */
    pattern: IdPattern;
    /** The variables to bind, if not all. With none, the matches are only counted. */
    wanted?: readonly string[];
    /** Whether one match is as good as many. */
    needsOne?: boolean;
  };
  leapfrog: { patterns: readonly Op<'match'>[]; variables: readonly string[] };
  /** Two patterns that share one variable, and whose k²-trees are walked together. */
  trees: { patterns: readonly Op<'match'>[]; variable: string };
  /** A property path that repeats. It gives each pair of ends once. */
  path: {
    from: Slot;
    to: Slot;
    path: Path;
    sources: readonly (Source | 'versions')[];
    /** Whether a path of no steps links only the nodes of the graph with themselves. */
    needsNodes: boolean;
    /** An end that is not bound and that nothing reads, so that one node is as good as many. */
    anyEnd?: 'from' | 'to';
    /** The nodes that one step is expected to reach, forward and backward. */
    fanOuts?: readonly [number, number];
  };
  /** `variable` is a triple term of these parts. */
  parts: { variable: string; slots: readonly Slot[] };
  values: { variables: readonly string[]; rows: readonly (readonly (Rdf.Term | undefined)[])[] };
  /** The graph exists: it has a triple. */
  graph: { source: Source };
  /** Binds a variable to each predicate of the archive. */
  predicates: { variable: string };
  filter: { condition: Expression };
  /** If the variable is bound already, it must have the expression's value. */
  bind: { variable: string; expression: Expression };
  /** The same, for a number that is equal wherever `=` holds. An error drops the row. */
  key: { variable: string; expression: Expression };
  /** Binds a variable to the value of an expression of facts, at each version of a set. */
  version: {
    set: string;
    variable: string;
    value: Expression;
    /** Whether the versions without a value are dropped. */
    isRequired: boolean;
    /** Whether it may be left out if nothing uses the variable. */
    isDeferred: boolean;
  };
  /** Keeps the versions of a set at which a condition on facts holds. It may read variables too. */
  narrow: { set: string; condition: Expression };
  /** Ends a set: a row counts once for each of its versions. */
  weigh: { set: string };
  /** Passes rows on one by one, with a weight of 1, and one version in each of these sets. */
  single: { sets: readonly string[] };
  union: { branches: readonly Plan[] };
  /** A union that gives each binding of `variables` once. */
  merge: { branches: readonly Plan[]; variables: readonly string[] };
  /** `sets` are those of the row that the body narrows. */
  optional: { body: Plan; sets: readonly string[] };
  /** It keeps the rows with a match, drops them, or binds a variable to whether there is one. */
  exists: { body: Plan; sets: readonly string[]; verdict: 'keep' | 'drop' | { variable: string } };
  /**
   * A hash join with the rows of `body`. The body sees only the `parameters` of a row, and runs once for
   * each binding of them.
   */
  table: {
    body: Plan;
    variables: readonly string[];
    parameters: readonly string[];
    /** The body's set of versions, and the row's set that it narrows. */
    versions: { readonly inner: string; readonly outer: InSet } | undefined;
    /** For MINUS: rows agree only if they have a bound variable in common. */
    needsOverlap: boolean;
  };
}

/** These need all rows of their body, so they come only at the start of a query or of a table's body. */
interface WholeOperators {
  group: {
    keys: readonly string[];
    aggregations: readonly Aggregation[];
    /** Whether there is one group even if there are no rows. */
    isImplicit: boolean;
    /** Whether a group counts as all its rows. */
    keepsWeights: boolean;
  };
  distinct: { variables: readonly string[] };
  sort: {
    keys: readonly { readonly variable: string; readonly descending: boolean }[];
    variables: readonly string[];
    /** Only this many rows are needed. */
    wanted: number;
  };
  slice: { offset: number; limit: number };
}

type Operators = RowOperators & {
  /** It works on each version of `set` apart. */
  [Type in keyof WholeOperators]: WholeOperators[Type] & { body: Plan; set: string | undefined };
};

export type Op<Type extends keyof Operators> = Readonly<Operators[Type]> & {
  readonly type: Type;
  /** The rows that are expected to reach it, and to leave it for each of those. */
  readonly expected?: { readonly rowsIn: number; readonly fanOut: number };
};

export type Operator = { [Type in keyof Operators]: Op<Type> }[keyof Operators];
export type WholeOperator = Extract<Operator, { type: keyof WholeOperators }>;
export type Plan = readonly Operator[];

export const NO_ROWS: Operator = { type: 'values', variables: [], rows: [] };

export function isWhole(op: Operator): op is WholeOperator {
  const { type } = op;
  return type === 'group' || type === 'distinct' || type === 'sort' || type === 'slice';
}

export function bodiesOf(op: Operator): readonly Plan[] {
  switch (op.type) {
    case 'union':
    case 'merge':
      return op.branches;
    case 'optional':
    case 'exists':
    case 'table':
      return [op.body];
    default:
      return isWhole(op) ? [op.body] : NO_BODIES;
  }
}

const NO_BODIES: readonly Plan[] = [];

/** Returns the operator itself if `change` returns each body itself. */
export function mapBodies<Own extends Operator>(op: Own, change: (body: Plan) => Plan): Own {
  const bodies = bodiesOf(op);
  if (bodies.length === 0) return op;
  const changed = bodies.map((body) => change(body));
  if (changed.every((body, i) => body === bodies[i])) return op;
  return 'branches' in op ? { ...op, branches: changed } : { ...op, body: changed[0] };
}

/** Whether any operator passes the test, at any depth. */
export function hasOperator(plan: Plan, test: (op: Operator) => boolean): boolean {
  return plan.some((op) => test(op) || bodiesOf(op).some((body) => hasOperator(body, test)));
}

export function isSameSource(a: Source, b: Source): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

export function setOf(at: At): string | undefined {
  return typeof at === 'number' ? undefined : at.set;
}

/** A table whose body works in the row's own set of versions, if there is one. */
export function tableOf(
  body: Plan,
  variables: readonly string[],
  parameters: readonly string[],
  set: string | undefined,
): Op<'table'> {
  const versions = set === undefined ? undefined : { inner: set, outer: { set, shift: 0 } };
  return { type: 'table', body, variables, parameters, versions, needsOverlap: false };
}
