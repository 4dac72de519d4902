/**
 * An rdf-layer holds every triple that any version has, as IDs, and knows no versions. It numbers
 * the triples from 0; that **tripleID** is all that it shares with the ver-layer.
 *
 * The layers are explained on one toy archive, as (subject, predicate, object):
 *
 *     (0,0,1) (0,0,2) (0,1,0) (1,0,1) (1,1,2)
 */
import type { Block } from '../block.js';

/** How many triples and distinct IDs there are. Every ID below its count is used. */
export interface TripleCounts {
  readonly triples: number;
  readonly subjects: number;
  readonly predicates: number;
  readonly objects: number;
}

/** Distinct triples in subject, predicate, object order. A writer may overwrite the columns. */
export interface TripleColumns {
  readonly counts: TripleCounts;
  readonly subjects: Int32Array;
  readonly predicates: Int32Array;
  readonly objects: Int32Array;
}

export interface RdfLayer {
  /** A negative ID is a wildcard; the others must be below their counts. */
  match(subject: number, predicate: number, object: number): Matches;
  /** Spends up to 4 bytes for each triple, to speed up a walk through all of them. */
  unpack?(): void;
}

/**
 * Matches come in two steps, so that the version can be tested between them: first the tripleIDs,
 * then the rest of the rows that are still wanted.
 */
export type Matches = Span | Scan;

/** Matches whose tripleIDs run from `start` to `end`, so that a ver-layer can skip among them. */
export interface Span {
  readonly contiguous: true;
  readonly start: number;
  readonly end: number;
  /**
   * Fills in the triples of the block's ascending `ids`. If there is a bit mask of `places`, the other
   * columns may be left out.
   */
  complete(block: Block, places?: number): void;
}

export interface Scan {
  readonly contiguous: false;
  /** The number of matches, if the layer knows it without a walk. */
  readonly size: number | undefined;
  /**
   * Refills the block with the `ids` of about `limit` more matches. The other columns may hold intermediate
   * values for `complete`. An empty block marks the end.
   */
  advance(block: Block, limit: number): void;
  /** Skips `count` matches, if the layer can do that without a walk. */
  skip?(count: number): void;
  /** Fills in the triples of the rows that remain in the block, from the values that `advance` left there. */
  complete(block: Block, places?: number): void;
}

export const NO_MATCHES: Span = {
  contiguous: true,
  start: 0,
  end: 0,
  complete: (): void => undefined,
};

/** `TypedArray.fill` costs more than this loop on the short blocks of most look-ups. */
export function fillColumn(column: Int32Array, count: number, value: number): void {
  for (let i = 0; i < count; i++) column[i] = value;
}
