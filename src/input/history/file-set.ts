/**
 * The types that layouts work on: the input files that were found, and the file sets that they are grouped
 * into.
 */

import type { VersionNotes } from '../../format/version-table.js';
import type { Document } from '../document/document.js';
import { baseName, stemOf } from '../document/file-names.js';
import type { Syntax } from '../document/syntax/registry.js';
import type { Manifest } from './manifest.js';

export interface InputFile {
  /** The path within its listing, with forward slashes. */
  readonly path: string;
  readonly document: Document;
  readonly syntax: Syntax | undefined;
  /** Set if the file is part of a complete version, whatever its name suggests. */
  readonly isDump?: boolean;
}

/** The RDF files of a folder, of a tar or zip file, or of consecutive files that were given by name. */
export interface Listing {
  readonly name: string;
  readonly entries: readonly InputFile[];
  /** By the path of their folder, which is empty or ends with a slash. */
  readonly manifests: ReadonlyMap<string, Manifest>;
}

/** The files of one version; or of its additions or its deletions. */
export interface FileSet {
  /** The name of the file or folder, as a manifest would give it; null if there is none. */
  readonly name: string | null;
  /** File sets are sorted in the natural order of their labels. */
  readonly label: string | null;
  readonly layout: Layout;
  readonly role: 'dump' | 'added' | 'deleted' | 'patch';
  readonly files: readonly InputFile[];
  readonly changeset?: ChangesetName;
  /** What a manifest or the caller says, in place of what the name gives. */
  readonly notes?: Partial<VersionNotes>;
}

export interface ChangesetName {
  readonly role: 'added' | 'deleted';
  /** The same for both files of a version. */
  readonly label: string;
  /**
   * If changesets are numbered: the number of the version that this one makes, and that of the version
   * before if the name gives it.
   */
  readonly to?: number;
  readonly from?: number;
  /** The numbered folders around it, if any. */
  readonly series?: string | undefined;
}

export interface Layout {
  /** For the line that says what a build found. */
  readonly description: string;
  /** Set if a version is made of any number of files. `append` then reads the same way. */
  readonly manyFiles?: 'folders' | 'split';
  /** Returns file sets for the files that this layout recognises. The other files go to the next layout. */
  take(files: readonly InputFile[]): FileSet[];
}

export function oneFileSet(entry: InputFile, layout: Layout, role: FileSet['role']): FileSet {
  return {
    name: baseName(entry.path),
    label: stemOf(entry.path) || null,
    layout,
    role,
    files: [entry],
  };
}
