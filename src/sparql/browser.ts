/** `vrdf/sparql`: SPARQL as a module of its own, for archives that the reader has opened. */

export { explainSparql, sparql } from './sparql.js';
export type { SparqlOptions, SparqlResult } from './types.js';
