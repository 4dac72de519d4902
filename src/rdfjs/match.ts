/** What the RDF/JS views and SPARQL share. */
import type * as RDF from '@rdfjs/types';
import { VrdfError } from '../common/errors.js';
import type { Queries } from '../query/queries.js';
import { factory } from '../terms/to-rdfjs.js';

export type MatchTerm = RDF.Term | null | undefined;

const GRAPH_SCHEME = 'version:';

/** In `match`, a variable is a plain wildcard. Using it twice does not require the two terms to be equal. */
export function constantOf(term: MatchTerm): RDF.Term | undefined {
  return term && term.termType !== 'Variable' ? term : undefined;
}

export function graphOf(version: number): RDF.NamedNode {
  return factory.namedNode(GRAPH_SCHEME + version);
}

/**
 * The version that a graph's name selects: `<version:3>` is an index, and any other selector may
 * follow the colon, percent-encoded. Undefined for a graph that the archive does not have.
 */
export function versionOfGraph({ selectors, store }: Queries, graph: RDF.Term): number | undefined {
  if (graph.termType !== 'NamedNode' || !graph.value.startsWith(GRAPH_SCHEME)) return undefined;
  const name = graph.value.slice(GRAPH_SCHEME.length);
  try {
    const isIndex = /^\d+(~\d+)?$/.test(name);
    return store.guard(() => selectors.resolve(isIndex ? graph.value : decodeURIComponent(name)));
  } catch (error) {
    if (error instanceof URIError || (error instanceof VrdfError && error.code === 'BAD_VERSION')) {
      return undefined;
    }
    throw error;
  }
}
