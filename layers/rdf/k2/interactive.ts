/**
 * The interactive join of k²-triples (Álvarez-García et al., 2015, section 6.2).
 *
 * Two patterns with known predicates and no other terms share a variable, which is the row or the column of each one's matrix. The two trees are
 * walked down together, one band of that variable's IDs at a time. A band in which either tree has no node
 * is dropped, with all that the other tree has in it.
 *
 * Time: a rank for each node in the bands that both trees have.
 */

import { check } from '../../../succinct/buffers/bytes.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import { popcount, readBits } from '../../../succinct/buffers/words.js';
import type { RdfLayer } from '../rdf-layer.js';
import { LEAF_BITS } from './geometry.js';
import type { Trees } from './matches.js';

export function treesOf(layer: RdfLayer): Trees | undefined {
  return 'leaves' in layer ? (layer as RdfLayer & Trees) : undefined;
}

/** One of the two patterns. */
export interface Operand {
  readonly predicate: number;
  /** Whether the shared variable is its subject, and not its object. */
  readonly joinsOnSubject: boolean;
}

/** The IDs of the shared variable that a band of leaves has. */
export const BAND = 1 << LEAF_BITS;

/** One operand's nodes in the bands that the walk is in. */
class Descent {
  /** For each level: node, first ID at the other end, node... The last level has leaves. */
  readonly lists: IntList[];
  /** For each ID of the band of leaves: tripleID, ID at the other end, tripleID... */
  readonly matches = Array.from({ length: BAND }, () => new IntList());

  constructor(
    private readonly trees: Trees,
    private readonly operand: Operand,
  ) {
    this.lists = Array.from({ length: trees.levels.length + 1 }, () => new IntList());
    this.lists[0].push(operand.predicate);
    this.lists[0].push(0);
  }

  /** Lists the children that a level's nodes have in one of their bands. Returns false if there are none. */
  descend(level: number, band: number): boolean {
    const { joinsOnSubject } = this.operand;
    const { bits, shift } = this.trees.levels[level];
    const nodes = this.trees.nodes[level];
    const { items, length } = this.lists[level];
    const children = this.lists[level + 1];
    const k = 1 << bits;
    children.length = 0;
    for (let at = 0; at < length; at += 2) {
      const present = readBits(nodes.words, items[at] * k * k, k * k);
      for (let step = 0, before = -1; step < k; step++) {
        const upToChild =
          present >>> (k * k - 1 - (joinsOnSubject ? band * k + step : step * k + band));
        if ((upToChild & 1) === 0) continue;
        if (before < 0) before = nodes.rank(items[at] * k * k);
        children.push(before + popcount(upToChild) - 1);
        children.push(items[at + 1] + (step << shift));
      }
    }
    check(children.length <= 2 * this.trees.leaves.count, 'a tree has more nodes than it stores');
    return children.length > 0;
  }

  readLeaves(): void {
    const { leaves, levels } = this.trees;
    const { items, length } = this.lists[levels.length];
    for (const list of this.matches) list.length = 0;
    for (let at = 0; at < length; at += 2) {
      leaves.moveTo(items[at]);
      this.readHalf(leaves.upper, 0, leaves.start, items[at + 1]);
      this.readHalf(leaves.lower, 32, leaves.start + popcount(leaves.upper), items[at + 1]);
    }
  }

  private readHalf(word: number, firstCell: number, firstId: number, base: number): void {
    const { joinsOnSubject } = this.operand;
    for (let rest = word, id = firstId; rest !== 0; id++) {
      const cell = firstCell + Math.clz32(rest);
      rest ^= 1 << ~cell;
      const far = base + (joinsOnSubject ? cell & 7 : cell >> 3);
      const list = this.matches[joinsOnSubject ? cell >> 3 : cell & 7];
      list.push(id);
      list.push(far);
    }
  }
}

export class InteractiveJoin {
  readonly left: Descent;
  readonly right: Descent;
  /** The first ID of the band of leaves that the walk stands on. */
  first = 0;
  /** For each level, the next band to try. */
  private readonly bands: Int32Array;
  private level = 0;

  /** The shared variable has only IDs below `limit`. */
  constructor(
    private readonly trees: Trees,
    left: Operand,
    right: Operand,
    private readonly limit: number,
  ) {
    this.left = new Descent(trees, left);
    this.right = new Descent(trees, right);
    this.bands = new Int32Array(trees.levels.length);
  }

  /** Moves to the next band in which both trees have leaves, and reads their `matches`. False at the end. */
  next(): boolean {
    const { bands, left, right } = this;
    const { levels } = this.trees;
    while (this.level >= 0) {
      const { level } = this;
      const { bits, shift } = levels[level];
      const band = bands[level]++;
      if (band === 1 << bits) {
        bands[this.level--] = 0;
        continue;
      }
      this.first = this.first - (this.first % 2 ** (shift + bits)) + band * 2 ** shift;
      if (this.first >= this.limit) break;
      if (!left.descend(level, band) || !right.descend(level, band)) continue;
      if (level + 1 < levels.length) this.level++;
      else {
        left.readLeaves();
        right.readLeaves();
        return true;
      }
    }
    return false;
  }
}
