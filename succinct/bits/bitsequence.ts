import { setBits, wordsFor } from '../buffers/words.js';

/** A read-only list of bits, of any length up to 2^35. */
export interface Bitsequence {
  readonly length: number;
  readonly ones: number;
  access(position: number): boolean;
  /** The number of ones before `position`, which may be the length. */
  rank(position: number): number;
  /** The position of the one that has `rank` ones before it; the length if there is none. */
  select(rank: number): number;
  /** The first one at or after `position`; the length if there is none. */
  nextOne(position: number): number;
}

/** Bits to be saved. They are given as runs, so that a long, sparse list never has to be held bit by bit. */
export interface BitSource {
  readonly length: number;
  /** Visits the runs of ones in order. Runs are not empty, and may touch. It may be called more than once. */
  forEachRun(visit: (start: number, end: number) => void): void;
}

/** What the size of a saved bitsequence depends on. */
export interface BitCounts {
  readonly length: number;
  readonly ones: number;
  readonly runs: number;
}

export function countBits(source: BitSource): BitCounts {
  let ones = 0;
  let runs = 0;
  let reached = -1;
  source.forEachRun((start, end) => {
    ones += end - start;
    if (start !== reached) runs++;
    reached = end;
  });
  return { length: source.length, ones, runs };
}

/** Ones at ascending `positions`. */
export function onesAt(positions: ArrayLike<number>, length: number): BitSource {
  return {
    length,
    forEachRun(visit): void {
      for (let i = 0; i < positions.length; i++) visit(positions[i], positions[i] + 1);
    },
  };
}

/** A one wherever an item starts the list or differs from the item before it. */
export function onesAtChanges(items: Int32Array): BitSource {
  return {
    length: items.length,
    forEachRun(visit): void {
      for (let i = 0; i < items.length; i++) {
        if (i === 0 || items[i] !== items[i - 1]) visit(i, i + 1);
      }
    },
  };
}

export function layOut(source: BitSource): Int32Array {
  const words = new Int32Array(wordsFor(source.length));
  source.forEachRun((start, end) => setBits(words, start, end));
  return words;
}
