/** What layouts work on: the files that were found, and the file sets of a history that they make. */

import type { VersionNotes } from '../../format/version-table.js';
import type { Document } from '../document/document.js';
import { baseName, stemOf } from '../document/file-names.js';
import type { Syntax } from '../document/syntax/registry.js';
import type { Manifest } from './manifest.js';

export interface InputFile {
  /** Within its listing, with slashes. */
  readonly path: string;
  readonly document: Document;
  readonly syntax: Syntax | undefined;
  /** Set if it is a part of a whole version, whatever its name suggests. */
  readonly isDump?: boolean;
}

/** The RDF files of a folder, of a tar or zip file, or of a run of files that were given by name. */
export interface Listing {
  readonly name: string;
  readonly entries: readonly InputFile[];
  /** By the path of their folder, which is empty or ends with a slash. */
  readonly manifests: ReadonlyMap<string, Manifest>;
}

/** The files of one version; or of its additions or its deletions. */
export interface FileSet {
  /** The file's or the folder's, as a manifest names it; null if it has none. */
  readonly name: string | null;
  /** File sets are put in the natural order of these. */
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
  /** The number of the version that it makes, if changesets count; and of the one before, if it says. */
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
  /** The file sets that it makes of those files that it recognises. The others go to the next layout. */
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
