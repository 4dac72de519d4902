/** What the inputs of a build turn into: plain data that can be sent to the workers. */
import { printable, VrdfError } from '../errors.js';
import type { VersionNotes } from '../format/version-table.js';

export type Origin =
  | { readonly kind: 'file'; readonly path: string }
  | { readonly kind: 'tar'; readonly path: string; readonly member: number }
  | { readonly kind: 'git'; readonly path: string; readonly blob: string };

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

/** The files that make up one step of a history. */
export interface Step {
  /** The file's or the folder's; null if it has none. */
  readonly name: string | null;
  readonly role: Piece['role'];
  readonly documents: readonly { document: Document; path: string }[];
  /** True for a folder that is one version. */
  readonly folder?: boolean;
  /** What a manifest or the caller says, in place of what the name gives. */
  readonly notes?: Partial<VersionNotes>;
}

export const SYNTAXES = [
  'ntriples',
  'nquads',
  'turtle',
  'trig',
  'rdfxml',
  'jsonld',
  'patch',
] as const;
export type Syntax = (typeof SYNTAXES)[number];

/** How documents are read. */
export interface ReadOptions {
  /** Repair what needs no guess, skip broken lines, and count both. */
  readonly lenient?: boolean | undefined;
  /** Of files that do not declare theirs; UTF-8 by default. */
  readonly encoding?: string | undefined;
  /** Of all files, in place of what their names and content suggest. */
  readonly syntax?: Syntax | undefined;
  /** Put the triples of named graphs in the one graph, instead of refusing them. */
  readonly graphs?: 'merge' | undefined;
  /** For relative IRIs in files that declare no base. */
  readonly base?: string | undefined;
  /** Label every blank node by its surroundings, as if it were anonymous. */
  readonly relabel?: boolean | undefined;
  /** Local copies of remote JSON-LD contexts: the path for each URL. */
  readonly contexts?: Readonly<Record<string, string>> | undefined;
}

export type Warn = (message: string) => void;

export function badInput(place: string, message: string): VrdfError {
  return new VrdfError('BAD_INPUT', `${printable(place)}: ${message}`);
}
