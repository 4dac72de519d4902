import { bitLength } from '../../../succinct/buffers/words.js';
import type { TripleCounts } from '../rdf-layer.js';

/** Leaves are 8 × 8 cells: a pair of words, row by row. */
export const LEAF_BITS = 3;
/** The number of triples before a leaf is stored once per this many leaves. */
export const LEAVES_PER_SUM = 16;

export interface Level {
  /** log2 k: a node is cut into 2^bits × 2^bits children. */
  readonly bits: number;
  /** log2 of a child's side. */
  readonly shift: number;
}

/** The levels above the leaves: k = 4 for up to `wideLevels`, then k = 2. All trees share them. */
export function levelsFor({ subjects, objects }: TripleCounts, wideLevels: number): Level[] {
  const levels: Level[] = [];
  let shift = Math.max(LEAF_BITS + 1, bitLength(Math.max(1, subjects, objects) - 1));
  while (shift > LEAF_BITS) {
    const bits = levels.length < wideLevels && shift - 2 >= LEAF_BITS ? 2 : 1;
    shift -= bits;
    levels.push({ bits, shift });
  }
  return levels;
}

/** Which child of a node holds the cell. */
export function childOf({ bits, shift }: Level, row: number, column: number): number {
  const mask = (1 << bits) - 1;
  return (((row >> shift) & mask) << bits) | ((column >> shift) & mask);
}
