/** What the inputs of a build turn into: plain data that can be sent to the workers. */
import type { VersionNotes } from '../format/version-table.js';

export type Origin = { readonly kind: 'file'; readonly path: string };

export interface Document {
  /** For messages. Its last part may give the label, the date and the syntax. */
  readonly name: string;
  readonly origin: Origin;
  /** Bytes as stored, for sharing out work and showing progress. */
  readonly size: number;
}

/** A document, and what its triples say about which versions. */
export interface Piece {
  readonly document: Document;
  /** A dump's triples hold in its versions; the others change the version before. */
  readonly role: 'dump' | 'added' | 'deleted';
  /** First, last, first, last... Only a dump can have more than one version. */
  readonly versions: readonly number[];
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

export type Warn = (message: string) => void;
