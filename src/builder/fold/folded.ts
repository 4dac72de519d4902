/** What the fold stage leaves on disk for the encoders. */

import type { IntLists } from '../../../succinct/buffers/list-interner.js';
import { type Extent, loadSaved, withSpool } from '../spool/spool.js';

/**
 * A folded triple is the ranks of its three terms and of its graph among all terms, and its
 * history's number. The default graph is -1. A triple in several graphs comes once for each.
 */
export const FOLDED_INTS = 5;

/** The most memory that encoding needs for each distinct triple. */
export function bytesPerTriple(hasGraphs: boolean): number {
  return hasGraphs ? 48 : 32;
}

/** Flags for the roles in which a term is used. A term that occurs only in deletions has no flags. */
export const AS_SUBJECT = 1;
export const AS_PREDICATE = 2;
export const AS_OBJECT = 4;
export const AS_GRAPH = 8;

export interface Folded {
  /** `count` counts a triple once for each of its graphs, and `tripleCount` counts it once. */
  readonly count: number;
  readonly tripleCount: number;
  readonly hasGraphs: boolean;
  readonly termCount: number;
  readonly triples: Extent;
  readonly historiesPath: string;
  /** A byte of flags for each term. */
  readonly roles: Extent;
  /** Against each version's first parent. */
  readonly added: Int32Array;
  readonly removed: Int32Array;
  readonly idleAdditions: number;
  readonly idleDeletions: number;
}

export function loadHistories({ historiesPath }: Folded): IntLists {
  const from = loadSaved(historiesPath);
  return { items: from.array(Int32Array), starts: from.array(Int32Array) };
}

export function saveHistories(path: string, { items, starts }: IntLists): void {
  withSpool(path, (spool) =>
    spool.save((out) => {
      out.array(items);
      out.array(starts);
    }),
  );
}
