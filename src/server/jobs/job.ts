/** The messages between the main thread and the query threads. */

import type { VersionTest } from '../../../layers/ver/ver-layer.js';
import { printable } from '../../common/errors.js';
import { GRAPH_WRITERS } from '../../results/graphs.js';
import type { Row } from '../../sparql/execution.js';
import type { Request } from '../../sparql/shared.js';
import type { EditionFile } from '../edition-file.js';
import { GRAPH_TYPES, type GraphType, type PatchType } from '../media-types.js';

export interface SparqlJob extends Pick<Request, 'text' | 'base' | 'version' | 'dataset'> {
  readonly kind: 'sparql';
  /**
   * The type that the client accepts for each form of result. The form is known only once the query is
   * parsed.
   */
  readonly solutionType: string | undefined;
  readonly graphType: GraphType | undefined;
  readonly verbatim: boolean;
}

/** Describes the SPARQL endpoint. */
export interface ServiceJob {
  readonly kind: 'service';
  readonly root: string;
  readonly endpoint: string;
  readonly title: string;
  readonly version: number;
  readonly type: GraphType;
}

export interface FeedJob {
  readonly kind: 'feed';
  readonly root: string;
  readonly title: string;
  /** When the file was written, in milliseconds. */
  readonly modified: number;
}

/** A part of a version's quads, or of the changes between two versions. */
export interface PartJob {
  readonly kind: 'part';
  readonly test: VersionTest;
  readonly type: GraphType | PatchType;
  /** How many rows the earlier parts had. */
  readonly offset: number;
}

export interface FragmentJob {
  readonly kind: 'fragment';
  readonly version: number;
  /** Subject, predicate, object and graph as the client wrote them; empty for any. */
  readonly terms: readonly string[];
  /** From 1. */
  readonly page: number;
  readonly type: GraphType;
  /** The addresses of the server, of the fragments without a query, and of this page. */
  readonly root: string;
  readonly endpoint: string;
  readonly url: string;
}

export type QueryJob = SparqlJob | ServiceJob | FragmentJob | FeedJob | PartJob;

export interface Answer {
  readonly type: string;
  readonly body: Uint8Array;
  /** False if the same job may give another answer. */
  readonly isRepeatable: boolean;
  readonly warnings?: readonly string[];
  /** The offset of the next part, if there is one. */
  readonly next?: number | undefined;
}

/** A request without `work` cancels the job with that ID. */
export interface ThreadRequest {
  readonly id: number;
  readonly work?: { readonly job: QueryJob; readonly file: EditionFile };
}

export type ThreadReply = { readonly id: number } & (
  | { readonly answer: Answer }
  | { readonly status: number; readonly message: string; readonly detail?: string | undefined }
);

/**
 * The integers that a thread shares with the main thread. RUNNING is the ID of the job whose turn it is, or
 * 0. TURNS counts the turns. LOADING is above 0 while the thread loads the archive, which is never held
 * against a job.
 */
export const RUNNING = 0;
export const TURNS = 1;
export const LOADING = 2;
export const CLOCK_BYTES = 12;

/** A label, an author or a message, in characters that every format can hold, even XML. */
export function legible(text: string): string {
  return printable(text)
    .toWellFormed()
    .replace(/[\ufffe\uffff]/g, '\ufffd');
}

export function wholeAnswer(type: GraphType, rows: readonly Row[]): Answer {
  const { start, row, end } = GRAPH_WRITERS[GRAPH_TYPES[type]];
  return {
    type,
    body: new TextEncoder().encode(start + rows.map(row).join('') + end),
    isRepeatable: true,
  };
}
