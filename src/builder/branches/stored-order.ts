/**
 * A build numbers new versions after the old ones. This puts them in the order in which they are stored,
 * which depends only on the branches: so an append gives the same bytes as a single build.
 */

import { IntList } from '../../../succinct/buffers/int-list.js';
import { floorIndex } from '../../../succinct/integers/int-sequence.js';
import { type Lineage, lineTo, NO_PARENT, parentOf } from '../../format/lineage.js';
import { type Folded, loadHistories, saveHistories } from '../fold/folded.js';

/**
 * The versions in their new order, or undefined if they are in it. The main branch comes first, and then
 * each branch's own versions. Later forks come before earlier ones, so that the file walks back through the
 * main branch only once, and few histories turn.
 */
export function storedOrder(lineage: Lineage, versions: number): number[] | undefined {
  if (lineage.branches.length === 1) return undefined;
  const [main, ...others] = lineage.branches.map(({ head }) => lineTo(lineage, head));
  const forkOf = (line: number[]): number =>
    line.findLastIndex((version, i) => version === main[i]);
  const sides = others
    .map((line) => ({ line, fork: forkOf(line) }))
    .sort((a, b) => b.fork - a.fork);
  const order = [
    ...new Set([...main, ...sides.flatMap(({ line }) => line), ...Array(versions).keys()]),
  ];
  return order.every((version, i) => version === i) ? undefined : order;
}

export function placesIn(order: readonly number[]): Int32Array {
  const places = new Int32Array(order.length);
  order.forEach((version, place) => (places[version] = place));
  return places;
}

export function reorderLineage(lineage: Lineage, order: readonly number[]): Lineage {
  const places = placesIn(order);
  const parents = order
    .map((version, place) => [place, places[parentOf(lineage, version)] ?? NO_PARENT])
    .filter(([place, parent]) => parent !== place - 1);
  const merges = Object.entries(lineage.merges).map(([own, merged]) => [
    places[+own],
    [merged]
      .flat()
      .map((second) => places[second])
      .sort((a, b) => a - b),
  ]);
  return {
    ...lineage,
    branches: lineage.branches.map((branch) => ({ ...branch, head: places[branch.head] })),
    parents: Object.fromEntries(parents),
    merges: Object.fromEntries(merges),
  };
}

/** Distinct histories stay distinct, so the triples keep their histories' numbers. */
export function reorderHistories({
  folded,
  order,
  historiesPath,
}: {
  folded: Folded;
  order: readonly number[];
  historiesPath: string;
}): Folded {
  const { items, starts } = loadHistories(folded);
  // The places at which a stretch of neighbours starts, and then the end.
  const cuts = [...order.keys()].filter((place) => order[place] - 1 !== order[place - 1]);
  cuts.push(order.length);
  const [turns, newStarts] = [new IntList(), new Int32Array(starts.length)];
  for (let history = 0; history + 1 < starts.length; history++) {
    const old = items.subarray(starts[history], starts[history + 1]);
    for (let cut = 0; cut + 1 < cuts.length; cut++) {
      const [place, shift] = [cuts[cut], cuts[cut] - order[cuts[cut]]];
      let at = floorIndex(old, order[place]) + 1;
      if ((at ^ (turns.length - newStarts[history])) & 1) turns.push(place);
      for (; at < old.length && old[at] + shift < cuts[cut + 1]; at++) turns.push(old[at] + shift);
    }
    newStarts[history + 1] = turns.length;
  }
  saveHistories(historiesPath, { items: turns.view(), starts: newStarts });
  const [added, removed] = [folded.added, folded.removed].map((counts) =>
    Int32Array.from(order, (version) => counts[version]),
  );
  return { ...folded, historiesPath, added, removed };
}
