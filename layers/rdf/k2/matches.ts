/** The two walks of the trees: down along a row or a column, and up from the leaves. */
import type { PlainBits } from '../../../succinct/bits/plain.js';
import { check } from '../../../succinct/buffers/bytes.js';
import { popcount, readBits, selectInWord } from '../../../succinct/buffers/words.js';
import type { Block } from '../../block.js';
import type { Scan, Span } from '../rdf-layer.js';
import type { Level } from './geometry.js';
import type { Leaves } from './leaves.js';

export interface Trees {
  readonly levels: readonly Level[];
  readonly nodes: readonly PlainBits[];
  readonly leaves: Leaves;
}

/** Walks depth first, with an explicit stack so that it can pause. A negative ID is a wildcard. */
export class BandScan implements Scan {
  readonly contiguous = false;
  readonly size = undefined;
  /** Level, node, and where the node starts along the free axis. */
  private readonly stack: number[] = [];
  private tree = -1;
  /**
   * A valid walk enters each leaf at most once. Far more visits than that mean that a forged file has a
   * cycle.
   */
  private visits = 0;
  private readonly upperMask: number;
  private readonly lowerMask: number;

  constructor(
    private readonly trees: Trees,
    private readonly subject: number,
    private readonly predicates: readonly number[],
    private readonly object: number,
  ) {
    const columns = object < 0 ? -1 : 0x80808080 >>> (object & 7);
    const rows = subject < 0 ? -1 : 0xff000000 >>> ((subject & 3) << 3);
    this.upperMask = subject < 0 || (subject & 4) === 0 ? rows & columns : 0;
    this.lowerMask = subject < 0 || (subject & 4) !== 0 ? rows & columns : 0;
  }

  advance(block: Block, limit: number): void {
    const { stack, trees } = this;
    block.length = 0;
    while (block.length < limit) {
      if (stack.length === 0) {
        if (this.tree + 1 >= this.predicates.length) return;
        stack.push(0, this.predicates[++this.tree], 0);
      }
      const base = stack.pop() as number;
      const node = stack.pop() as number;
      const level = stack.pop() as number;
      check(++this.visits <= 32 * trees.leaves.count, 'a tree has more nodes than it stores');
      if (level < trees.levels.length) this.pushChildren(level, node, base);
      else if (trees.leaves.overlaps(node, this.upperMask, this.lowerMask)) {
        this.readLeaf(node, base, block);
      }
    }
  }

  complete(): void {
    // Nothing to do: the walk has already filled in every coordinate.
  }

  private pushChildren(level: number, node: number, base: number): void {
    const { subject, object } = this;
    const { bits, shift } = this.trees.levels[level];
    const nodes = this.trees.nodes[level];
    const k = 1 << bits;
    const children = readBits(nodes.words, node * k * k, k * k);
    const row = subject < 0 ? 0 : (subject >> shift) & (k - 1);
    const column = object < 0 ? 0 : (object >> shift) & (k - 1);
    const stride = subject < 0 ? k : 1;
    let before = -1;
    for (let step = subject < 0 || object < 0 ? k - 1 : 0; step >= 0; step--) {
      const upToChild = children >>> (k * k - 1 - (row * k + column + step * stride));
      if ((upToChild & 1) === 0) continue;
      if (before < 0) before = nodes.rank(node * k * k);
      this.stack.push(level + 1, before + popcount(upToChild) - 1, base + (step << shift));
    }
  }

  private readLeaf(leaf: number, base: number, block: Block): void {
    const { leaves } = this.trees;
    leaves.moveTo(leaf);
    const { upper, lower, start } = leaves;
    this.readHalf(upper, this.upperMask, start, 0, base, block);
    this.readHalf(lower, this.lowerMask, start + popcount(upper), 4, base, block);
  }

  private readHalf(
    word: number,
    mask: number,
    firstId: number,
    firstRow: number,
    base: number,
    block: Block,
  ): void {
    const { subject, object } = this;
    for (let rest = word & mask; rest !== 0; ) {
      const cell = Math.clz32(rest);
      rest ^= 1 << ~cell;
      const row = block.length++;
      block.ids[row] = firstId + popcount(word & ~(-1 >>> cell));
      block.subjects[row] = subject < 0 ? base + firstRow + (cell >> 3) : subject;
      block.predicates[row] = this.predicates[this.tree];
      block.objects[row] = object < 0 ? base + (cell & 7) : object;
    }
  }
}

export class LeafSpan implements Span {
  readonly contiguous = true;
  /** The last leaf's path: at each level, the rank and the position of its one. */
  private readonly ranks: number[];
  private readonly positions: number[];
  private predicate = 0;
  private row = 0;
  private column = 0;

  constructor(
    private readonly trees: Trees,
    readonly start: number,
    readonly end: number,
  ) {
    this.ranks = trees.levels.map(() => -2);
    this.positions = trees.levels.map(() => 0);
  }

  complete({ ids, subjects, predicates, objects, length }: Block): void {
    const { leaves } = this.trees;
    for (let i = 0; i < length; i++) {
      const id = ids[i];
      if (i === 0 || id >= leaves.end) {
        leaves.moveToTriple(id);
        this.climb(leaves.leaf);
      }
      const rank = id - leaves.start;
      const inUpper = popcount(leaves.upper);
      const cell =
        rank < inUpper
          ? selectInWord(leaves.upper, rank)
          : 32 + selectInWord(leaves.lower, rank - inUpper);
      subjects[i] = this.row + (cell >> 3);
      predicates[i] = this.predicate;
      objects[i] = this.column + (cell & 7);
    }
  }

  /** Finds a leaf's predicate, row and column. It climbs only until it meets the path of the previous leaf. */
  private climb(leaf: number): void {
    const { ranks, positions } = this;
    const { levels, nodes } = this.trees;
    let rank = leaf;
    for (let level = levels.length - 1; level >= 0; level--) {
      if (ranks[level] === rank) return;
      const follows = ranks[level] === rank - 1;
      const position = follows
        ? nodes[level].nextOne(positions[level] + 1)
        : nodes[level].select(rank);
      ranks[level] = rank;
      positions[level] = position;
      const { bits, shift } = levels[level];
      const mask = (1 << bits) - 1;
      this.row = (this.row & ~(mask << shift)) | (((position >> bits) & mask) << shift);
      this.column = (this.column & ~(mask << shift)) | ((position & mask) << shift);
      rank = (position / (1 << (2 * bits))) | 0;
    }
    this.predicate = rank;
  }
}
