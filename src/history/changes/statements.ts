/** Triples as people read them: statements whose blank values are nested, with their annotations. */

import type { KeyedTerm } from './terms.js';
import type { Triple } from './version-pair.js';

/** With neither `statements` nor `items`, it is just a term. A blank one then stands as a subject elsewhere. */
export interface Value {
  readonly node: KeyedTerm;
  readonly statements?: readonly Statement[];
  /** For a list: its items, and the triples of its cells. */
  readonly items?: readonly Value[];
  readonly cells?: readonly Triple[];
  /** Set if a vocabulary recognises all of the node as an expression. */
  readonly reading?: Reading | undefined;
  /** How many nodes it has when written out, and how deep they nest. */
  readonly size: number;
  readonly depth: number;
}

export interface Statement {
  readonly subject: KeyedTerm;
  readonly predicate: KeyedTerm;
  readonly value: Value;
  readonly graph: KeyedTerm;
  /**
   * Undefined for the two kinds that only carry a value: an annotation node, and a blank node that nothing
   * refers to.
   */
  readonly triple: Triple | undefined;
  /** One for each annotation node. Its value has what that node says about this statement. */
  readonly annotations: readonly Statement[];
  /** What says nothing new: the same axiom again, or the links from an annotation node to its statement. */
  readonly copies: readonly Statement[];
  /** Set if it stands for a symmetric statement that is written in the other direction. */
  readonly isTurned?: boolean;
}

/** The items of a list, with a word between them. */
export interface Series {
  readonly members: readonly Value[];
  readonly joiner: string;
  readonly isSet: boolean;
}

/** One level of a phrase, such as `[property, ' some ', filler]`. */
export interface Reading {
  readonly words: readonly (string | Value | Series)[];
  /** Whether it needs no parentheses inside another phrase. */
  readonly isTight?: boolean;
}

export const NO_STATEMENTS: readonly Statement[] = [];

export function plainValue(node: KeyedTerm): Value {
  return { node, size: 1, depth: 0 };
}

export function isNested({ statements, items }: Value): boolean {
  return statements !== undefined || items !== undefined;
}

/** Whether it carries a blank node that nothing refers to. */
export function isRoot({ triple, copies }: Statement): boolean {
  return triple === undefined && copies.length === 0;
}

function forEachTripleOfValue(value: Value, visit: (triple: Triple) => void): void {
  if (value.statements) for (const own of value.statements) forEachTriple(own, visit);
  if (value.cells) for (const cell of value.cells) visit(cell);
  if (value.items) for (const item of value.items) forEachTripleOfValue(item, visit);
}

export function forEachTriple(statement: Statement, visit: (triple: Triple) => void): void {
  if (statement.triple) visit(statement.triple);
  forEachTripleOfValue(statement.value, visit);
  for (const own of statement.annotations) forEachTriple(own, visit);
  for (const own of statement.copies) forEachTriple(own, visit);
}
