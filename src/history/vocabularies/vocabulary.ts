/**
 * What a vocabulary can tell about its terms. All predicates and classes are given as IRIs. A rule may hide
 * only what has no meaning in that vocabulary.
 */

import type * as RDF from '@rdfjs/types';
import { RDF as RDF_NAMESPACE } from '../../terms/canonical.js';
import { isNested, type Reading, type Statement, type Value } from '../changes/statements.js';

export const RDF_TYPE = `${RDF_NAMESPACE}type`;

export interface ListRule {
  /** Whether the order of the items has no meaning. */
  readonly isSet: boolean;
  /** The word between the items, if they read as a phrase. */
  readonly joiner?: string;
}

/** A node with one of `types` annotates the statement that its three predicates name. */
export interface Reification {
  readonly types: readonly string[];
  readonly source: string;
  readonly property: string;
  readonly target: string;
}

/** An axiom that is about no named term. `stated` are the statements of its node that the reading covers. */
export interface Axiom {
  readonly reading: Reading;
  readonly stated: readonly Statement[];
}

export interface Vocabulary {
  /** The predicates that give a term's label, the preferred one first. */
  readonly labels?: readonly string[];
  /** Labels for terms that files use without declaring them. */
  readonly knownLabels?: Readonly<Record<string, string>>;
  /** The predicates that say what a term means, the preferred one first. */
  readonly definitions?: readonly string[];
  readonly parents?: readonly string[];
  deprecates?(predicate: string, value: RDF.Term): boolean;
  namesReplacement?(predicate: string): boolean;
  readonly symmetric?: readonly string[];
  /** For a predicate that only restates another from the other end: that other one. */
  readonly inverses?: Readonly<Record<string, string>>;
  /** The predicates for which the same expression twice says no more than once. */
  readonly axiomPredicates?: readonly string[];
  /** By the predicate that has the list as its value. */
  readonly lists?: Readonly<Record<string, ListRule>>;
  /** The types that the cells of a list may have. */
  readonly cellTypes?: readonly string[];
  readonly reifications?: readonly Reification[];
  /** The predicates by which a blank node is told from the others beside it. */
  readonly identifiers?: readonly string[];
  /** Both give undefined unless they recognise every part. */
  readExpression?(statements: readonly Statement[]): Reading | undefined;
  readAxiom?(statements: readonly Statement[]): Axiom | undefined;
}

export function iriOf({ predicate }: Statement): string {
  return predicate.term.value;
}

export function isIri({ node: { term } }: Value, iri: string): boolean {
  return term.termType === 'NamedNode' && term.value === iri;
}

export function isTrue(term: RDF.Term): boolean {
  return term.termType === 'Literal' && /^(true|1)$/i.test(term.value);
}

/** Whether a value can stand in a phrase: it is an expression, or a term other than a blank node. */
export function isOperand(value: Value): boolean {
  return isNested(value) ? value.reading !== undefined : !value.node.isBlank;
}

/** The items of a list, if there are some and all can stand in a phrase. */
export function operandsOf(list: Value | undefined): readonly Value[] | undefined {
  return list?.items?.every(isOperand) ? list.items : undefined;
}

/**
 * The values of a node by the names of their predicates in `namespace`. Undefined if the node has another
 * predicate, one of them twice, an annotation, or a type that is not among `types`.
 */
export function fieldsOf(
  statements: readonly Statement[],
  namespace: string,
  types: readonly string[],
): Map<string, Value> | undefined {
  const fields = new Map<string, Value>();
  for (const statement of statements) {
    const iri = iriOf(statement);
    if (statement.annotations.length > 0) return undefined;
    if (iri === RDF_TYPE && types.some((type) => isIri(statement.value, type))) continue;
    const name = iri.slice(namespace.length);
    if (!iri.startsWith(namespace) || fields.has(name)) return undefined;
    fields.set(name, statement.value);
  }
  return fields;
}
