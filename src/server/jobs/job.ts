/** What the main thread and the threads for queries tell each other. */

import { GRAPH_WRITERS } from '../../results/graphs.js';
import type { Row } from '../../sparql/execution.js';
import type { Request } from '../../sparql/shared.js';
import type { EditionFile } from '../edition-file.js';
import { GRAPH_TYPES, type GraphType } from '../media-types.js';

export interface SparqlJob extends Pick<Request, 'text' | 'base' | 'version' | 'dataset'> {
  readonly kind: 'sparql';
  /** What the client accepts for each form of result, which only the query tells. */
  readonly solutionType: string | undefined;
  readonly graphType: GraphType | undefined;
  readonly verbatim: boolean;
}

/** Describes the SPARQL endpoint. */
export interface ServiceJob {
  readonly kind: 'service';
  readonly endpoint: string;
  readonly type: GraphType;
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

export type QueryJob = SparqlJob | ServiceJob | FragmentJob;

export interface Answer {
  readonly type: string;
  readonly body: Uint8Array;
  /** False if the same job may give another answer. */
  readonly isRepeatable: boolean;
  readonly warnings?: readonly string[];
}

/** Without a job, it cancels the one of that ID. */
export interface ThreadRequest {
  readonly id: number;
  readonly work?: { readonly job: QueryJob; readonly file: EditionFile };
}

export type ThreadReply = { readonly id: number } & (
  | { readonly answer: Answer }
  | { readonly status: number; readonly message: string; readonly detail?: string | undefined }
);

/**
 * In the integers that a thread shares: the ID of the job whose turn it is, or 0; the count of turns; and more than 0
 * while it loads the archive, which is no job's fault, however long it takes.
 */
export const RUNNING = 0;
export const TURNS = 1;
export const LOADING = 2;
export const CLOCK_BYTES = 12;

export function wholeAnswer(type: GraphType, rows: readonly Row[]): Answer {
  const { start, row, end } = GRAPH_WRITERS[GRAPH_TYPES[type]];
  return {
    type,
    body: new TextEncoder().encode(start + rows.map(row).join('') + end),
    isRepeatable: true,
  };
}
