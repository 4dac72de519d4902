/** What the inputs of a build turn into: plain data that can be sent to the workers. */

import type { ReadingRecord } from '../format/reading-record.js';
import type { VersionNotes } from '../format/version-table.js';
import type { Document } from './document/document.js';
import type { GraphVersions } from './graph-versions.js';

/** A document, and what its triples say about which versions. */
export interface Piece {
  readonly document: Document;
  /**
   * A dump's triples hold in its versions, and an archive's in some; the others change the version
   * before.
   */
  readonly role: 'dump' | 'added' | 'deleted' | 'patch' | 'archive';
  /** First, last, first, last... Changes have one version. */
  readonly versions: readonly number[];
  /**
   * Set where a version may have several files, whose blank nodes are labelled together. The `main`
   * one keeps its written labels.
   */
  readonly part?: 'member' | 'main';
  /** In its place, for an archive that release 1 began: a suffix for every label. */
  readonly scope?: string;
  /** For BEAR's TB file: the versions of each graph, which replace `versions`. */
  readonly graphs?: GraphVersions;
  /** Whether it is from a commit, and so cannot be fixed. */
  readonly isRevision?: boolean;
  /**
   * Where workers share one plain file: a stretch of whole lines or, if it `isHdt`, the same share of
   * its triples as of its bytes.
   */
  readonly bytes?: readonly [start: number, end: number];
  readonly isHdt?: boolean;
  /** If that file is Turtle: the declarations that it starts with. The stretch is guessed to hold whole statements. */
  readonly preamble?: string;
}

export interface Plan {
  readonly versions: readonly VersionNotes[];
  readonly pieces: readonly Piece[];
}

/** The versions that some inputs add, and how they were found. */
export interface History extends Plan {
  /** The layout and the order, in words. */
  readonly layout: string;
  readonly record: ReadingRecord;
  /** The versions before these, if the inputs give them other names. */
  readonly earlier?: readonly VersionNotes[];
  /** The pieces that take the place of unreadable ones. */
  standIns?(unreadable: readonly Piece[]): Piece[];
}

/** For each version, 1 if it is given whole, and 0 if as changes to the one before. */
export function wholeVersions({ versions, pieces }: Plan): Uint8Array {
  const whole = new Uint8Array(versions.length).fill(1);
  for (const piece of pieces) {
    if (piece.role !== 'dump' && piece.role !== 'archive') whole[piece.versions[0]] = 0;
  }
  return whole;
}
