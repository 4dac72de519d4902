/** A triple pattern in IDs, and how one in text becomes that. */
import { OBJECT, PREDICATE, type Role, SUBJECT } from '../../layers/dictionary/dictionary.js';
import { NONE } from '../../layers/dictionary/layout.js';
import { isVariable, type TextPattern, WILDCARD } from '../terms/pattern-text.js';

/** Pairs of roles that must hold the same term, as flags. */
export const SAME_PAIRS: readonly (readonly [Role, Role])[] = [
  [SUBJECT, PREDICATE],
  [SUBJECT, OBJECT],
  [PREDICATE, OBJECT],
];

export interface IdPattern {
  /** NONE is a wildcard. */
  readonly subject: number;
  readonly predicate: number;
  readonly object: number;
  /** Bit i is set if a variable ties the roles of SAME_PAIRS[i]. */
  readonly same: number;
  /** False if a term is not in the archive in its role. */
  readonly possible: boolean;
}

export interface TermLookup {
  /** The ID of a canonical term in a role, or NONE. */
  idOf(role: Role, term: string): number;
}

export const ALL_TRIPLES: IdPattern = {
  subject: NONE,
  predicate: NONE,
  object: NONE,
  same: 0,
  possible: true,
};

/** In place of an ID: the archive does not have the term. */
export const MISSING = -2;

function resolvePart(terms: TermLookup, role: Role, part: string): number {
  if (isVariable(part)) return NONE;
  const id = terms.idOf(role, part);
  return id === NONE ? MISSING : id;
}

function tied(a: string, b: string): number {
  return isVariable(a) && a !== WILDCARD && a === b ? 1 : 0;
}

export function resolvePattern(terms: TermLookup, pattern: TextPattern): IdPattern {
  const s = pattern[SUBJECT];
  const p = pattern[PREDICATE];
  const o = pattern[OBJECT];
  const subject = resolvePart(terms, SUBJECT, s);
  const predicate = resolvePart(terms, PREDICATE, p);
  const object = resolvePart(terms, OBJECT, o);
  return {
    subject,
    predicate,
    object,
    same: tied(s, p) | (tied(s, o) << 1) | (tied(p, o) << 2),
    possible: subject !== MISSING && predicate !== MISSING && object !== MISSING,
  };
}
