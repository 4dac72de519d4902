/** What the inputs of a build turn into: plain data that can be sent to the workers. */

import type { Lineage } from '../format/lineage.js';
import type { ReadingRecord } from '../format/reading-record.js';
import type { VersionNotes } from '../format/version-table.js';
import type { Document } from './document/document.js';
import type { GraphVersions } from './graph-versions.js';

/** How the blank nodes of a file are kept apart from those of the other files of its version. */
export type BlankScope =
  /** The version has no other file, so its labels stay as they are written. */
  | { readonly kind: 'alone' }
  /** The files of the version are labelled together. Only the main one keeps its written labels. */
  | { readonly kind: 'main' | 'member' }
  /** Release 1 gave every label a suffix. An archive that was first written by release 1 keeps doing so. */
  | { readonly kind: 'suffixed'; readonly suffix: string };

interface PieceBase {
  readonly document: Document;
  /** Ranges of versions, as first, last, first, last... */
  readonly versions: readonly number[];
}

/**
 * A complete dump, whose triples hold in all its versions. A revision is a dump in git, which cannot be
 * fixed.
 */
export interface DumpPiece extends PieceBase {
  readonly kind: 'dump' | 'revision';
  readonly blankScope: BlankScope;
}

/** The changes that turn the previous version into this piece's single version. */
interface ChangePiece extends PieceBase {
  readonly kind: 'added' | 'deleted' | 'patch';
}

/** The graph of each of its triples says in which versions that triple holds. */
interface BearTbPiece extends PieceBase {
  readonly kind: 'bear-tb';
  readonly blankScope: BlankScope;
  readonly graphs: GraphVersions;
}

interface ArchivePiece extends PieceBase {
  readonly kind: 'archive';
}

/** A document, and what its triples say about which versions. */
export type Piece = DumpPiece | ChangePiece | BearTbPiece | ArchivePiece;

export function isDump(piece: Piece): piece is DumpPiece {
  return piece.kind === 'dump' || piece.kind === 'revision';
}

export function isChangePiece(piece: Piece): piece is ChangePiece {
  return piece.kind === 'added' || piece.kind === 'deleted' || piece.kind === 'patch';
}

/** Whether its blank nodes are labelled together with those of other files. */
export function isOneOfSeveral(piece: Piece): boolean {
  return 'blankScope' in piece && ['main', 'member'].includes(piece.blankScope.kind);
}

export function blankSuffixOf(piece: Piece): string {
  return 'blankScope' in piece && piece.blankScope.kind === 'suffixed'
    ? piece.blankScope.suffix
    : '';
}

export interface Plan {
  readonly versions: readonly VersionNotes[];
  readonly pieces: readonly Piece[];
}

/** The versions that some inputs add, and how they were found. */
export interface History extends Plan {
  /** The layout and the order, in words. */
  readonly layout: string;
  /** The names of the rules by which the layout was guessed. */
  readonly rules: readonly string[];
  readonly record: ReadingRecord;
  /** Of all versions, old and new. Only git gives it; files extend one branch. */
  readonly lineage?: Lineage;
  /** The archive's existing versions, if the inputs rename some of them. */
  readonly earlier?: readonly VersionNotes[];
  /** The pieces that take the place of unreadable ones. */
  standIns?(unreadable: readonly Piece[]): Piece[];
  /**
   * Whether the new versions only repeat what the archive has, in cases where only reading them can tell.
   * `digests` holds the digest of each version, old and new.
   */
  isRepeat?(digests: Int32Array): boolean;
}

/** For each version, 1 if it is given whole, and 0 if as changes to the one before. */
export function wholeVersions({ versions, pieces }: Plan): Uint8Array {
  const whole = new Uint8Array(versions.length).fill(1);
  for (const piece of pieces) if (isChangePiece(piece)) whole[piece.versions[0]] = 0;
  return whole;
}
