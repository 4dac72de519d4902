/**
 * Formats for triples and quads. Each writes a row without looking at the others. A row's fourth term is
 * its graph.
 */
import type * as Rdf from '@rdfjs/types';
import { quote } from '../common/errors.js';
import { VrdfError } from '../common/vrdf-error.js';
import type { Row } from '../sparql/execution.js';
import { RDF, XSD } from '../terms/canonical.js';
import { spell } from '../terms/from-rdfjs.js';
import { type Writer, xmlText } from './writer.js';

function lineOf(row: Row): string {
  return `${row.flatMap((term) => (term ? spell(term) : [])).join(' ')} .`;
}

function cannotHold(format: string, what: string): VrdfError {
  return new VrdfError('BAD_OPTION', `${format} cannot hold ${what}. Ask for Turtle or N-Triples.`);
}

function idOf(term: Rdf.Term): string {
  if (term.termType === 'Quad') throw cannotHold('JSON-LD', 'a triple term');
  return term.termType === 'BlankNode' ? `_:${term.value}` : term.value;
}

function jsonLdOf(row: Row): object {
  const [subject, predicate, object, graph] = row as Rdf.Term[];
  const value =
    object.termType !== 'Literal'
      ? { '@id': idOf(object) }
      : object.language
        ? {
            '@value': object.value,
            '@language': object.language,
            '@direction': object.direction || undefined,
          }
        : {
            '@value': object.value,
            '@type': object.datatype.value === `${XSD}string` ? undefined : object.datatype.value,
          };
  const node = { '@id': idOf(subject), [predicate.value]: [value] };
  return graph ? { '@id': idOf(graph), '@graph': [node] } : node;
}

/** A blank node's label may not be a valid XML name, so it is written in hexadecimal. */
function referenceTo(term: Rdf.Term, attribute: string): string {
  if (term.termType === 'Quad') throw cannotHold('RDF/XML', 'a triple term');
  return term.termType === 'BlankNode'
    ? `rdf:nodeID="b${Buffer.from(term.value).toString('hex')}"`
    : `rdf:${attribute}="${xmlText(term.value)}"`;
}

function rdfXmlOf(row: Row): string {
  const [subject, predicate, object] = row as Rdf.Term[];
  const [, namespace, name] = /^(.*?[^\w.-][\d.-]*)([A-Za-z_][\w.-]*)$/.exec(predicate.value) ?? [];
  if (name === undefined) throw cannotHold('RDF/XML', `the predicate ${quote(predicate.value)}`);
  let rest: string;
  if (object.termType !== 'Literal') rest = `${referenceTo(object, 'resource')}/>`;
  else if (object.direction) throw cannotHold('RDF/XML', "a text's direction");
  else {
    const { language, datatype, value } = object;
    const kind = language
      ? `xml:lang="${language}"`
      : datatype.value === `${XSD}string`
        ? ''
        : referenceTo(datatype, 'datatype');
    rest = `${kind}>${xmlText(value)}</p:${name}>`;
  }
  return `<rdf:Description ${referenceTo(subject, 'about')}><p:${name} xmlns:p="${xmlText(namespace)}" ${rest}</rdf:Description>\n`;
}

export const GRAPH_WRITERS = {
  /** Without graphs, this is N-Triples and Turtle too. */
  nquads: { start: '', row: (row) => `${lineOf(row)}\n`, end: '' },
  trig: {
    start: '',
    row: (row) =>
      row[3] ? `${spell(row[3])} { ${lineOf(row.slice(0, 3))} }\n` : `${lineOf(row)}\n`,
    end: '',
  },
  jsonld: {
    start: '[',
    row: (row, index) => `${index > 0 ? ',' : ''}\n${JSON.stringify(jsonLdOf(row))}`,
    end: '\n]\n',
  },
  rdfxml: {
    start: `<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF xmlns:rdf="${RDF}">\n`,
    row: rdfXmlOf,
    end: '</rdf:RDF>\n',
  },
} satisfies Record<string, Writer>;
