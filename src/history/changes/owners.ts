/** Finds the named terms under which a blank node is listed, if it is a subject of its own. */

import type { Excerpt } from './excerpt.js';
import type { Folded } from './fold.js';
import { isNamed, type KeyedTerm } from './terms.js';
import { holdsOn, SIDES, type Side, type Triple } from './version-pair.js';

/** A longer path is cut short after so many predicates. */
const MAX_STEPS = 4;

/** A node that more terms share is listed under only so many. */
const MAX_OWNERS = 20;

/** A term, and then the predicates that lead from it to a node. */
export type Path = readonly KeyedTerm[];

/** Gives a path from each term that leads to a node. The terms that are `wanted` come first. */
export function ownersOf(
  { named, blankNodes }: Excerpt,
  sides: readonly Folded[],
  isWanted: (term: KeyedTerm) => boolean,
): (node: KeyedTerm, side: Side) => Path[] {
  if (sides.every(({ apart, strays }) => apart.size + strays.size === 0)) return () => [];
  const bySide = SIDES.map((side) => {
    const paths = new Map<KeyedTerm, Path[]>();
    const waiting: [KeyedTerm, Path][] = [];
    const reach = (node: KeyedTerm, path: Path): void => {
      const known = paths.get(node) ?? [];
      if (known.length >= MAX_OWNERS || known.some(([term]) => term === path[0])) return;
      paths.set(node, [...known, path]);
      waiting.push([node, path]);
    };
    const links = named.filter((triple) => triple.object.isBlank && holdsOn(triple, side));
    // A term that had the node before and has it still is the one that it has changed for.
    const rankOf = ({ subject, onlyOn }: Triple): number =>
      (isWanted(subject) ? 0 : 2) + (onlyOn === undefined ? 0 : 1);
    for (const { subject, predicate, object } of links.sort((a, b) => rankOf(a) - rankOf(b))) {
      reach(object, [subject, predicate]);
    }
    for (const { node, source, property } of sides[side].strays.values()) {
      if (isNamed(source)) reach(node, [source, property]);
    }
    for (const [node, path] of waiting) {
      for (const triple of blankNodes.get(node)?.outgoing ?? []) {
        if (!triple.object.isBlank || !holdsOn(triple, side)) continue;
        reach(triple.object, path.length > MAX_STEPS ? path : [...path, triple.predicate]);
      }
    }
    return paths;
  });
  return (node, side) => bySide[side].get(node) ?? [];
}
