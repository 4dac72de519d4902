import { Parser } from 'n3';
import { isomorphic } from 'rdf-isomorphic';
import { factory } from '../../src/terms/to-rdfjs.js';

export const parse = (text, format) => new Parser({ format, factory }).parse(text);

/** Whether two lists of quads are the same dataset. */
export function sameGraph(a, b) {
  return isomorphic([...a], [...b]);
}
