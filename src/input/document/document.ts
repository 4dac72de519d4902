/** Where a document is stored. */

type Origin =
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

export type Warn = (message: string) => void;
