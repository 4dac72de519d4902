/** What the page and its worker tell each other. */
import type * as RDF from '@rdfjs/types';
import type { Start } from '../remote/opening.js';
import type { Questions } from './worker/questions.js';
import type { SparqlQuestions } from './worker/sparql-questions.js';

/** The bytes; or the start of a file whose host answers range requests. */
export type ArchiveFile = { readonly name: string } & ({ readonly blob: Blob } | Start);

/** A term as the page gets it. */
export interface ShownTerm {
  readonly kind: RDF.Term['termType'];
  readonly value: string;
  /**
   * `text` is the term in N-Triples, and `name` its prefixed name. A literal has no `text`, and its `name`
   * is what follows the quotes.
   */
  readonly text: string;
  readonly name: string;
}

export type Shown<Value> = Value extends RDF.Term
  ? ShownTerm
  : Value extends object
    ? { readonly [Key in keyof Value]: Shown<Value[Key]> }
    : Value;

type Public<Class> = Pick<Class, keyof Class>;
type AllQuestions = Public<Questions> & Public<SparqlQuestions>;
export type Topic = keyof AllQuestions;
export type DetailsOf<Name extends Topic> = Parameters<AllQuestions[Name]>;
export type ReplyTo<Name extends Topic> = Shown<Awaited<ReturnType<AllQuestions[Name]>>>;

export interface WorkerRequest {
  readonly file: ArchiveFile;
  readonly branch: string | undefined;
  /** Whether the user has agreed to large downloads. */
  readonly mayFetchAll: boolean;
  readonly topic: Topic;
  readonly details: unknown[];
}

export const CANCEL = 'cancel';

/**
 * An answer is JSON. `fetched` counts the bytes that the question has needed so far. `missingBytes` ends a
 * question that would fetch more than it may without the user's consent.
 */
export type WorkerMessage =
  | { readonly answer: string }
  | { readonly fault: string }
  | { readonly fetched: number }
  | { readonly missingBytes: number };
