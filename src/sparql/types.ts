/** The options and the results of `sparql`. */
import type * as RDF from '@rdfjs/types';
import type { Selector } from '../query/selectors.js';

export interface SparqlOptions {
  /** The version that is the default graph; the latest by default. */
  readonly at?: Selector | undefined;
  /** For relative IRIs in the query. */
  readonly base?: string | undefined;
  /** Stops the query, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  /** Milliseconds from the call to the last row. After them, the query fails with the code `LIMIT`. */
  readonly timeout?: number | undefined;
  /** For sorting, grouping and the like: bytes, or text like "512M". By default 1 GiB. */
  readonly memory?: number | string | undefined;
}

/** `rows` and `quads` are streams: they can be iterated once. */
export type SparqlResult = { readonly warnings: readonly string[] } & (
  | {
      readonly type: 'select';
      readonly variables: readonly string[];
      /** An unbound variable is left out. */
      readonly rows: AsyncIterable<Readonly<Record<string, RDF.Term>>>;
    }
  | { readonly type: 'ask'; readonly value: boolean }
  | { readonly type: 'graph'; readonly quads: AsyncIterable<RDF.Quad> }
);
