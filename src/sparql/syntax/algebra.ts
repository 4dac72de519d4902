/**
 * A query as SPARQL's algebra. Variables that the translation makes have a space in their names, which no
 * written one can have.
 */

import type * as Rdf from '@rdfjs/types';

export interface Variable {
  readonly type: 'variable';
  readonly name: string;
}

export interface Constant {
  readonly type: 'term';
  readonly term: Rdf.Term;
}

export interface Call {
  readonly type: 'call';
  /** An operator, a function's name in lower case, or an IRI. */
  readonly name: string;
  readonly args: readonly Expression[];
}

export interface Exists {
  readonly type: 'exists';
  readonly pattern: Algebra;
}

/** Something that is known of each version. Only plans have these: see `plan/plan.ts`. */
export interface Fact {
  readonly type: 'fact';
  readonly name: 'iri' | 'index' | 'label' | 'time' | 'author' | 'message';
  /** It is of the version that comes this many after the one at hand. */
  readonly shift: number;
}

export type Slot = Variable | Constant;
export type Expression = Slot | Call | Exists | Fact;

export type Path =
  | { readonly type: 'link'; readonly iri: Rdf.Term }
  /** Any predicate but these. */
  | { readonly type: 'other'; readonly iris: readonly Rdf.Term[] }
  | { readonly type: '^' | '*' | '+' | '?'; readonly path: Path }
  | { readonly type: '/' | '|'; readonly paths: readonly Path[] };

export interface Aggregate {
  readonly name: string;
  /** Undefined for `*`. */
  readonly argument: Expression | undefined;
  readonly distinct: boolean;
  readonly separator: string;
  readonly variable: string;
}

interface Ordering {
  readonly expression: Expression;
  readonly descending: boolean;
}

interface Nodes {
  triple: { slots: readonly [Slot, Slot, Slot] };
  /** `variable` is a triple term of these parts. */
  parts: { variable: string; slots: readonly Slot[] };
  closure: { from: Slot; to: Slot; path: Path; repeat: '*' | '+' | '?' };
  values: { variables: readonly string[]; rows: readonly (readonly (Rdf.Term | undefined)[])[] };
  join: { inputs: readonly Algebra[] };
  union: { inputs: readonly Algebra[] };
  optional: { input: Algebra; right: Algebra; conditions: readonly Expression[] };
  minus: { input: Algebra; right: Algebra };
  filter: { input: Algebra; conditions: readonly Expression[] };
  extend: { input: Algebra; variable: string; expression: Expression };
  graph: { input: Algebra; name: Slot };
  service: { input: Algebra; name: Slot };
  group: { input: Algebra; keys: readonly string[]; aggregates: readonly Aggregate[] };
  select: {
    input: Algebra;
    variables: readonly string[];
    order: readonly Ordering[];
    distinct: boolean;
    offset: number;
    limit: number;
  };
}

export type Node<Type extends keyof Nodes> = { readonly type: Type } & Readonly<Nodes[Type]>;
export type Algebra = { [Type in keyof Nodes]: Node<Type> }[keyof Nodes];

export interface Query {
  /** DESCRIBE becomes a CONSTRUCT. */
  readonly form: 'select' | 'ask' | 'construct';
  readonly select: Node<'select'>;
  /** The triples that CONSTRUCT makes of each row. */
  readonly template: readonly (readonly Expression[])[];
  /** Undefined without FROM and FROM NAMED. */
  readonly dataset:
    | { readonly from: readonly Rdf.Term[]; readonly named: readonly Rdf.Term[] }
    | undefined;
  readonly base: string;
  /** Those that it declares or uses. */
  readonly prefixes: ReadonlyMap<string, string>;
}

export function variable(name: string): Variable {
  return { type: 'variable', name };
}

export function constant(term: Rdf.Term): Constant {
  return { type: 'term', term };
}

export function call(name: string, ...args: Expression[]): Call {
  return { type: 'call', name, args };
}

export function joinOf(parts: readonly Algebra[]): Algebra {
  const inputs = parts.flatMap((part) => (part.type === 'join' ? part.inputs : [part]));
  return inputs.length === 1 ? inputs[0] : { type: 'join', inputs };
}

export function selectOf(
  input: Algebra,
  variables: readonly string[],
  distinct = false,
): Node<'select'> {
  return {
    type: 'select',
    input,
    variables,
    order: [],
    distinct,
    offset: 0,
    limit: Number.POSITIVE_INFINITY,
  };
}
