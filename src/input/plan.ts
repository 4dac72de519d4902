/** What the inputs of a build turn into: plain data that can be sent to the workers. */

import type { VersionNotes } from '../format/version-table.js';
import type { Document } from './document/document.js';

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
  /** Appended to blank node labels, where a version has several files. */
  readonly scope?: string;
  /** For BEAR's one file of quads: the versions of each graph, which replace `versions`. */
  readonly graphs?: ReadonlyMap<string, readonly number[]>;
  /** The path in a git repository of which this is one revision. */
  readonly revisionOf?: string;
  /** A stretch of whole lines, where workers share one plain file. */
  readonly bytes?: readonly [start: number, end: number];
}

export interface PlannedVersion extends VersionNotes {
  /** False if the version is given as changes to the one before. */
  readonly complete: boolean;
}

export interface Plan {
  readonly versions: PlannedVersion[];
  readonly pieces: Piece[];
}
