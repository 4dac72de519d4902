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
  /** If it was found in a folder, a package or a commit: its path there, which `--exclude` could name. */
  readonly pathInInput?: string | undefined;
  readonly contexts?: LocalContexts | undefined;
  /** Whether it is what a converter made of the input. */
  readonly isConverted?: boolean;
}

/** The JSON-LD contexts that a document names by relative addresses, and those that they name. */
export interface LocalContexts {
  /** The document's own folder. All paths are from the top of its input. */
  readonly folder: string;
  readonly texts: ReadonlyMap<string, string>;
  /** Of all the paths and texts. */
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
