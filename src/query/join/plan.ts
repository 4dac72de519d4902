/** Numbers the variables of a join, and puts its patterns in order. */

import { Block } from '../../../layers/block.js';
import {
  GRAPH,
  OBJECT,
  PLACES,
  type Place,
  PREDICATE,
  ROLES,
  SUBJECT,
} from '../../../layers/dictionary/dictionary.js';
import { EVERY_TRIPLE } from '../../../layers/ver/ver-layer.js';
import { quote, VrdfError } from '../../errors.js';
import { isVariable, partAt, type TextPattern, WILDCARD } from '../../terms/pattern-text.js';
import { type IdPattern, resolvePattern, type TermLookup } from '../id-pattern.js';
import { Selection } from '../selection.js';
import type { Store } from '../store.js';

export interface JoinInput {
  readonly pattern: TextPattern;
  /** A version's index, or the name of a version variable. */
  readonly at: number | string;
}

/** A place in a pattern, and the variable that stands there. */
interface Slot {
  readonly role: Place;
  readonly variable: number;
}

export interface JoinStep {
  /** With all its variables free. */
  readonly pattern: IdPattern;
  /** Its matches over all versions. */
  readonly size: number;
  /** A version, or -1 and the number of a version variable. */
  readonly version: number;
  readonly versionVariable: number;
  /** Those that earlier steps bind, the most telling first; and those that this one binds. */
  readonly bound: readonly Slot[];
  readonly fresh: readonly Slot[];
}

export interface JoinPlan {
  readonly variables: readonly string[];
  readonly versionVariables: readonly string[];
  /**
   * By variable: whether it stands both as a predicate and elsewhere, where a term's key differs.
   */
  readonly mixed: readonly boolean[];
  readonly steps: readonly JoinStep[];
}

const BY_SELECTIVITY: readonly Place[] = [SUBJECT, OBJECT, PREDICATE, GRAPH];

let countingBlock: Block | undefined;

function sizeOf(store: Store, pattern: IdPattern): number {
  const selection = new Selection(store, pattern, EVERY_TRIPLE);
  countingBlock ??= new Block();
  return selection.candidates ?? selection.count(countingBlock);
}

/**
 * Greedy by counts: the smallest pattern first, and then always the smallest that shares a subject
 * or an object with those before. One that binds nothing new only filters, so it goes at once.
 */
export function planJoin(store: Store, terms: TermLookup, inputs: readonly JoinInput[]): JoinPlan {
  const named = inputs.flatMap(({ pattern }) =>
    PLACES.map((place) => partAt(pattern, place)).filter(
      (part) => isVariable(part) && part !== WILDCARD,
    ),
  );
  const variables = [...new Set(named)].map((part) => part.slice(1));
  const versionVariables = [
    ...new Set(inputs.flatMap(({ at }) => (typeof at === 'string' ? [at] : []))),
  ];
  const clash = versionVariables.find((name) => variables.includes(name));
  if (clash !== undefined) {
    throw new VrdfError(
      'BAD_PATTERN',
      `${quote(`?${clash}`)} stands both for a version and for a term. Rename one.`,
    );
  }

  const waiting = inputs.map(({ pattern: text, at }) => {
    const pattern = resolvePattern(terms, text);
    const slots = BY_SELECTIVITY.flatMap((role) =>
      isVariable(partAt(text, role)) && partAt(text, role) !== WILDCARD
        ? [{ role, variable: variables.indexOf(partAt(text, role).slice(1)) }]
        : [],
    );
    const when =
      typeof at === 'number'
        ? { version: at, versionVariable: -1 }
        : { version: -1, versionVariable: versionVariables.indexOf(at) };
    const wild = (store.graphs ? PLACES : ROLES).some((place) => partAt(text, place) === WILDCARD);
    return { pattern, size: sizeOf(store, pattern), slots, wild, ...when };
  });
  const standsAs = (variable: number, role: Place): boolean =>
    waiting.some(({ slots }) =>
      slots.some((slot) => slot.variable === variable && slot.role === role),
    );
  const mixed = variables.map(
    (_, variable) =>
      standsAs(variable, PREDICATE) && PLACES.filter((role) => standsAs(variable, role)).length > 1,
  );

  const known = new Set<number>();
  const tier = ({ slots, size, wild }: (typeof waiting)[number]): number => {
    const bound = slots.filter((slot) => known.has(slot.variable));
    if (size <= 1 || (bound.length === slots.length && !wild)) return 0;
    if (bound.length === 0) return 3;
    return bound[0].role === PREDICATE || bound[0].role === GRAPH ? 2 : 1;
  };
  const steps: JoinStep[] = [];
  while (waiting.length > 0) {
    waiting.sort((a, b) => tier(a) - tier(b) || a.size - b.size);
    const [{ slots, ...step }] = waiting.splice(0, 1);
    const isBound = (slot: Slot): boolean => known.has(slot.variable);
    steps.push({
      ...step,
      bound: slots.filter(isBound),
      fresh: slots.filter((slot) => !isBound(slot)),
    });
    for (const slot of slots) known.add(slot.variable);
  }
  return { variables, versionVariables, mixed, steps };
}
