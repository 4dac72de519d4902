/** What the page and its worker tell each other. */
import type * as RDF from '@rdfjs/types';
import type { Questions } from './worker/questions.js';

/** The bytes; or an address whose host answers range requests. */
export type ArchiveFile = { readonly name: string } & (
  | { readonly blob: Blob }
  | { readonly url: string; readonly size: number }
);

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

export type Topic = keyof Questions;
export type ReplyTo<Name extends Topic> = Shown<Awaited<ReturnType<Questions[Name]>>>;

export interface WorkerRequest {
  readonly file: ArchiveFile;
  readonly topic: Topic;
  readonly details: unknown[];
}

/** An answer is JSON. `fetched` counts the bytes that the question has needed so far. */
export type WorkerMessage =
  { readonly answer: string } | { readonly fault: string } | { readonly fetched: number };
