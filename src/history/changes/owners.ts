/** Finds the named term under which a blank node is listed, if it is a subject of its own. */

import type { Excerpt } from './excerpt.js';
import type { Folded } from './fold.js';
import { isNamed, type KeyedTerm } from './terms.js';

/** A longer path is cut short after so many predicates. */
const MAX_STEPS = 4;

/** Gives the term and then the predicates that lead from it to a node. Links that both sides have come first. */
export function ownersOf(
  { named, blankNodes }: Excerpt,
  sides: readonly Folded[],
): (node: KeyedTerm) => KeyedTerm[] | undefined {
  const paths = new Map<KeyedTerm, KeyedTerm[]>();
  if (sides.every(({ apart, strays }) => apart.size + strays.size === 0)) return () => undefined;
  const links = named.filter(({ object }) => object.isBlank);
  links.sort((a, b) => Number(a.onlyOn !== undefined) - Number(b.onlyOn !== undefined));
  for (const { subject, predicate, object } of links) {
    if (!paths.has(object)) paths.set(object, [subject, predicate]);
  }
  for (const { node, source, property } of sides.flatMap(({ strays }) => [...strays.values()])) {
    if (isNamed(source)) paths.set(node, [source, property]);
  }
  for (const [node, path] of paths) {
    for (const { predicate, object } of blankNodes.get(node)?.outgoing ?? []) {
      if (!object.isBlank || paths.has(object)) continue;
      paths.set(object, path.length > MAX_STEPS ? path : [...path, predicate]);
    }
  }
  return (node) => paths.get(node);
}
