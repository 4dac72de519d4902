/**
 * Matches the blank nodes that stand apart on one side with those on the other. Any one-to-one matching is
 * sound, since all that then differs is shown. A good one only keeps the changes few.
 */

import { groupBy } from '../../common/group-by.js';
import type { Rules } from '../vocabularies/rules.js';
import { Canonical } from './canonical.js';
import type { Folded } from './fold.js';
import type { Renames } from './renames.js';
import type { KeyedTerm, TermTable } from './terms.js';
import { BEFORE, SIDES, type Side } from './version-pair.js';

/** Each round can tell apart the nodes that refer to those of the round before. */
const ROUNDS = 4;

interface Signature {
  readonly node: KeyedTerm;
  /** What is said of it, and what refers to it. */
  readonly content: string;
  readonly place: string;
}

/** For each matched node of the earlier side, its match on the later one. */
export function matchNodes(
  sides: readonly Folded[],
  { rules, renames, terms }: { rules: Rules; renames: Renames; terms: TermTable },
): Map<KeyedTerm, KeyedTerm> {
  const matches = new Map<KeyedTerm, KeyedTerm>();
  const taken = new Set<KeyedTerm>();
  const isOpen = (node: KeyedTerm, side: Side): boolean =>
    !(side === BEFORE ? matches : taken).has(node);
  const match = (from: KeyedTerm, to: KeyedTerm): void => {
    matches.set(from, to);
    taken.add(to);
  };
  for (const node of sides.flatMap(({ apart }) => [...apart.keys()])) {
    if (rules.isExact || terms.isPinned(node)) match(node, node);
  }
  if (sides.some(({ apart }) => apart.size === 0)) return matches;

  const bySubject = sides.map(({ statements }) =>
    groupBy(
      statements.filter(({ subject }) => subject.isBlank),
      ({ subject }) => subject,
    ),
  );
  const signaturesOf = (side: Side, numbers: Map<string, number>): Signature[] => {
    const keyOf = (term: KeyedTerm): number | string => {
      if (term.isBlank && isOpen(term, side)) return '_';
      return (side === BEFORE ? (matches.get(term) ?? renames.newNameOf(term)) : term).key;
    };
    const canonical = new Canonical({ rules, ignoresOrder: true, keyOf }, numbers);
    return [...sides[side].apart]
      .filter(([node]) => isOpen(node, side))
      .map(([node, { incoming }]) => ({
        node,
        content: canonical.ofAll(bySubject[side].get(node) ?? []),
        place: incoming
          .map((own) => `${keyOf(own.subject)} ${keyOf(own.predicate)}`)
          .sort()
          .join(),
      }));
  };
  /** Returns whether it matched any. Nodes with the same key are matched in order, if `takesTies`. */
  const matchBy = (keyOf: (signature: Signature) => unknown, takesTies = false): boolean => {
    const numbers = new Map<string, number>();
    const [olds, news] = SIDES.map((side) => groupBy(signaturesOf(side, numbers), keyOf));
    const count = matches.size;
    for (const [key, own] of olds) {
      const others = news.get(key) ?? [];
      if (!takesTies && own.length * others.length !== 1) continue;
      others.slice(0, own.length).forEach(({ node }, i) => match(own[i].node, node));
    }
    return matches.size > count;
  };

  const whole = ({ content, place }: Signature): string => `${content} ${place}`;
  for (let round = 0; round < ROUNDS && matchBy(whole); round++);
  matchBy((own) => `${whole(own)} ${own.node.key}`);
  matchBy(whole, true);
  matchBy(({ place }) => place);
  matchBy(({ content }) => content);
  matchBy(({ node }) => node);
  return matches;
}
