import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'rdf-data-factory';
import { check } from '../../succinct/buffers/bytes.js';
import { MAX_TERM_DEPTH, unescapeText } from './canonical.js';

export const factory: DataFactory = new DataFactory();

const MAX_SHARED_DATATYPES = 1024;
const datatypes = new Map<string, RDF.NamedNode>();

function datatypeOf(iri: string): RDF.NamedNode {
  let datatype = datatypes.get(iri);
  if (datatype === undefined) {
    datatype = factory.namedNode(iri);
    if (datatypes.size < MAX_SHARED_DATATYPES) datatypes.set(iri, datatype);
  }
  return datatype;
}

/** The RDF/JS term of a canonical spelling. */
export function toRdfjs(text: string, depth = 0): RDF.Term {
  if (text[0] === '"') return toLiteral(text);
  if (text[0] === '_') return factory.blankNode(text.slice(2));
  if (text[1] !== '<') return factory.namedNode(text.slice(1, -1));
  check(depth < MAX_TERM_DEPTH, 'a triple term nests too deep');
  // Neither the subject nor the predicate of a triple term can hold a space.
  const subjectEnd = text.indexOf(' ', 4);
  const predicateEnd = text.indexOf(' ', subjectEnd + 1);
  check(subjectEnd > 0 && predicateEnd > 0, 'a triple term is incomplete');
  return factory.quad(
    toRdfjs(text.slice(4, subjectEnd), depth + 1) as RDF.Quad_Subject,
    toRdfjs(text.slice(subjectEnd + 1, predicateEnd), depth + 1) as RDF.Quad_Predicate,
    toRdfjs(text.slice(predicateEnd + 1, -4), depth + 1) as RDF.Quad_Object,
  );
}

function toLiteral(text: string): RDF.Literal {
  const close = text.lastIndexOf('"');
  const value = unescapeText(text.slice(1, close), false);
  if (close === text.length - 1) return factory.literal(value);
  if (text[close + 1] === '^') return factory.literal(value, datatypeOf(text.slice(close + 4, -1)));
  const dashes = text.indexOf('--', close);
  if (dashes < 0) return factory.literal(value, text.slice(close + 2));
  const direction = text.endsWith('rtl') ? 'rtl' : 'ltr';
  return factory.literal(value, { language: text.slice(close + 2, dashes), direction });
}
