import { Parser } from 'n3';
import { isomorphic } from 'rdf-isomorphic';
import { factory } from '../../src/terms/to-rdfjs.js';

export const parse = (text, format) => new Parser({ format, factory }).parse(text);

/** Whether two lists of quads are the same graph, once all are put in the default graph. */
export function sameGraph(a, b) {
  const merged = (quads) =>
    Array.from(quads, (quad) => factory.quad(quad.subject, quad.predicate, quad.object));
  return isomorphic(merged(a), merged(b));
}
