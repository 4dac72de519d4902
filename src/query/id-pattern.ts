/** A pattern of IDs, and its conversion from a pattern of text. */
import {
  GRAPH,
  OBJECT,
  type Place,
  PREDICATE,
  SUBJECT,
} from '../../layers/dictionary/dictionary.js';
import { NONE } from '../../layers/dictionary/layout.js';
import { DEFAULT_GRAPH } from '../../layers/graph/graph-layer.js';
import { DEFAULT, isVariable, partAt, type TextPattern, WILDCARD } from '../terms/pattern-text.js';

/** Pairs of places that must hold the same term, as flags. */
export const SAME_PAIRS: readonly (readonly [Place, Place])[] = [
  [SUBJECT, PREDICATE],
  [SUBJECT, OBJECT],
  [PREDICATE, OBJECT],
  [SUBJECT, GRAPH],
  [PREDICATE, GRAPH],
  [OBJECT, GRAPH],
];

export interface IdPattern {
  /** NONE is a wildcard. */
  readonly subject: number;
  readonly predicate: number;
  readonly object: number;
  readonly graph: number;
  /** Bit i is set if the same variable is in both places of SAME_PAIRS[i]. */
  readonly same: number;
  /** False if a term is not in the archive in its place. */
  readonly possible: boolean;
}

export interface TermLookup {
  /** The ID of a canonical term in a place, or NONE. */
  idOf(place: Place, term: string): number;
}

export const ALL_TRIPLES: IdPattern = {
  subject: NONE,
  predicate: NONE,
  object: NONE,
  graph: NONE,
  same: 0,
  possible: true,
};

/** Used instead of an ID if the archive does not have the term. */
export const MISSING = -2;

function resolvePart(terms: TermLookup, place: Place, part: string): number {
  if (isVariable(part)) return NONE;
  const id = terms.idOf(place, part);
  return id === NONE ? MISSING : id;
}

/** Programs pass the quads of `source()` back as patterns, so a version in place of a graph is ignored. */
export function resolveGraph(terms: TermLookup, part: string): number {
  if (part === DEFAULT) return DEFAULT_GRAPH;
  const id = resolvePart(terms, GRAPH, part);
  return id === MISSING && part.startsWith('<version:') ? NONE : id;
}

function tied(a: string, b: string): number {
  return isVariable(a) && a !== WILDCARD && a === b ? 1 : 0;
}

export function resolvePattern(terms: TermLookup, pattern: TextPattern): IdPattern {
  const subject = resolvePart(terms, SUBJECT, pattern[SUBJECT]);
  const predicate = resolvePart(terms, PREDICATE, pattern[PREDICATE]);
  const object = resolvePart(terms, OBJECT, pattern[OBJECT]);
  const graph = resolveGraph(terms, partAt(pattern, GRAPH));
  return {
    subject,
    predicate,
    object,
    graph,
    same: SAME_PAIRS.reduce(
      (same, [a, b], pair) => same | (tied(partAt(pattern, a), partAt(pattern, b)) << pair),
      0,
    ),
    possible: Math.min(subject, predicate, object, graph) !== MISSING,
  };
}

export const PLACE_NAMES = ['subject', 'predicate', 'object', 'graph'] as const;
