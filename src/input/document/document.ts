/** Where a document is stored. */

/** `stamp` tells whether the file at `path` has changed since it was listed. */
type Origin = { readonly path: string; readonly stamp?: number } & (
  | { readonly kind: 'file' }
  | { readonly kind: 'tar'; readonly member: number }
  | { readonly kind: 'zip'; readonly member: ZipMember }
  | { readonly kind: 'git'; readonly blob: string }
);

export interface Document {
  /** For messages. Its last part may give the label, the date and the syntax. */
  readonly name: string;
  readonly origin: Origin;
  /** Bytes as stored, for sharing out work and showing progress. */
  readonly size: number;
  /**
   * The document's path in the folder, package or commit where it was found, if any. `--exclude` matches
   * this.
   */
  readonly pathInInput?: string | undefined;
  readonly contexts?: LocalContexts | undefined;
  /** Whether the document is the output of a converter. */
  readonly isConverted?: boolean;
}

/**
 * The JSON-LD contexts that a document refers to by relative addresses, and the contexts that they refer
 * to.
 */
export interface LocalContexts {
  /** The document's own folder. All paths are from the top of its input. */
  readonly folder: string;
  readonly texts: ReadonlyMap<string, string>;
  /** A digest of all the paths and texts. */
  readonly digest: string;
}

export type Warn = (message: string) => void;

/** All that is needed to read a member, without the zip file's directory. */
export interface ZipMember {
  /** Where its stored bytes are. */
  readonly start: number;
  readonly end: number;
  readonly method: number;
  readonly crc: number;
}
