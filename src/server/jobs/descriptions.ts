/** What the server says of itself in RDF: a short way to write it, and the controls of a fragment. */
import type * as Rdf from '@rdfjs/types';
import { PLACE_NAMES } from '../../query/id-pattern.js';
import type { Row } from '../../sparql/execution.js';
import { RDF, XSD } from '../../terms/canonical.js';
import { factory } from '../../terms/to-rdfjs.js';
import { QUAD_TYPES } from '../media-types.js';
import type { FragmentJob } from './job.js';

const NAMESPACES: Readonly<Record<string, string>> = {
  rdf: RDF,
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  dct: 'http://purl.org/dc/terms/',
  prov: 'http://www.w3.org/ns/prov#',
  sd: 'http://www.w3.org/ns/sparql-service-description#',
  formats: 'http://www.w3.org/ns/formats/',
  hydra: 'http://www.w3.org/ns/hydra/core#',
  void: 'http://rdfs.org/ns/void#',
  foaf: 'http://xmlns.com/foaf/0.1/',
};

/** What stands for the default graph in a request for a fragment. */
export const DEFAULT_GRAPH_IRI = 'urn:vrdf:default-graph';

/** A prefixed name of the vocabularies above, an IRI, a number, or a term. */
type TermShorthand = string | number | Rdf.Term;

function termOf(shorthand: TermShorthand): Rdf.Term {
  if (typeof shorthand === 'number') {
    return factory.literal(String(shorthand), factory.namedNode(`${XSD}integer`));
  }
  if (typeof shorthand !== 'string') return shorthand;
  return factory.namedNode(
    shorthand.replace(/^\w+:/, (start) => NAMESPACES[start.slice(0, -1)] ?? start),
  );
}

export function about(
  subject: TermShorthand,
  properties: Record<string, TermShorthand | TermShorthand[]>,
): Rdf.Term[][] {
  return Object.entries(properties).flatMap(([predicate, objects]) =>
    [objects].flat().map((object) => [subject, predicate, object].map(termOf)),
  );
}

export const PAGE_SIZE = 100;

/**
 * The hypermedia controls of a fragment. In a format with graphs, they have their own graph, so that
 * clients can tell them from the data.
 */
export function controlsOf(
  { endpoint, url, page, terms, type }: FragmentJob,
  count: number,
  hasGraphs: boolean,
): Row[] {
  const [dataset, form, metadata] = [
    `${endpoint}#dataset`,
    `${endpoint}#search`,
    `${url}#metadata`,
  ];
  const places = PLACE_NAMES.slice(0, hasGraphs ? 4 : 3);
  const linkTo = (number: number): string => {
    const parameters = [...places.map((name, i) => [name, terms[i]]), ['page', String(number)]];
    return `${endpoint}?${parameters.flatMap(([name, value]) => (value ? `${name}=${encodeURIComponent(value)}` : [])).join('&')}`;
  };
  const rows = [
    ...about(metadata, { 'foaf:primaryTopic': dataset }),
    ...about(dataset, {
      'rdf:type': ['void:Dataset', 'hydra:Collection'],
      'void:subset': url,
      'hydra:search': form,
      'sd:defaultGraph': hasGraphs ? DEFAULT_GRAPH_IRI : [],
    }),
    ...about(form, {
      'hydra:template': factory.literal(`${endpoint}{?${places.join()}}`),
      'hydra:variableRepresentation': 'hydra:ExplicitRepresentation',
      'hydra:mapping': places.map((name) => `${endpoint}#${name}`),
    }),
    ...places.flatMap((name) =>
      about(`${endpoint}#${name}`, {
        'hydra:variable': factory.literal(name),
        'hydra:property': name === 'graph' ? 'sd:graph' : `rdf:${name}`,
      }),
    ),
    ...about(url, {
      'rdf:type': 'hydra:PartialCollectionView',
      'hydra:totalItems': count,
      'void:triples': count,
      'hydra:itemsPerPage': PAGE_SIZE,
      'hydra:first': linkTo(1),
      'hydra:previous': page > 1 ? linkTo(page - 1) : [],
      'hydra:next': page * PAGE_SIZE < count ? linkTo(page + 1) : [],
    }),
  ];
  return QUAD_TYPES.includes(type) ? rows.map((row) => [...row, termOf(metadata)]) : rows;
}
