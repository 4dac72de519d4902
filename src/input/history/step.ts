/** What layouts work on: the files that were found, and the steps of a history that they make. */

import type { VersionNotes } from '../../format/version-table.js';
import type { Document } from '../document/document.js';
import { baseName, stemOf } from '../document/file-names.js';
import type { Syntax } from '../document/syntax/registry.js';
import type { Piece } from '../plan.js';

export interface Entry {
  /** Within the listing, with slashes. */
  readonly path: string;
  readonly document: Document;
  readonly syntax: Syntax | 'tar' | undefined;
}

export interface Listing {
  readonly name: string;
  readonly entries: Entry[];
  /** The text of its manifest, if it has one. */
  readonly manifest: string | undefined;
}

/** The files that make up one step of a history. */
export interface Step {
  /** The file's or the folder's; null if it has none. */
  readonly name: string | null;
  /** The steps of one folder are put in the natural order of these. */
  readonly key: string;
  readonly role: Piece['role'];
  readonly documents: readonly { document: Document; path: string }[];
  /** True for a folder that is one version. */
  readonly folder?: boolean;
  /** What a manifest or the caller says, in place of what the name gives. */
  readonly notes?: Partial<VersionNotes>;
}

export interface Layout {
  /** The steps that it makes of those files that it recognises. The others go to the next layout. */
  take(files: readonly Entry[]): Step[];
}

export function fileStep(entry: Entry, role: Step['role'], key = stemOf(entry.path)): Step {
  return { name: baseName(entry.path), key, role, documents: [entry] };
}
