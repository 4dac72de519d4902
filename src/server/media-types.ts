/** The media types that the server writes, each with its writer. The first of a list is its default. */
import type { SolutionFormat } from '../results/solutions.js';
import { Refusal } from './refusal.js';

export const SOLUTION_TYPES: Readonly<Record<string, SolutionFormat>> = {
  'application/sparql-results+json': 'json',
  'application/sparql-results+xml': 'xml',
  'text/tab-separated-values': 'tsv',
  'text/csv': 'csv',
  'application/json': 'json',
  'application/xml': 'xml',
};

export const GRAPH_TYPES = {
  'application/trig': 'trig',
  'application/n-quads': 'nquads',
  'text/turtle': 'nquads',
  'application/n-triples': 'nquads',
  'application/ld+json': 'jsonld',
  'application/rdf+xml': 'rdfxml',
} as const;

export type GraphType = keyof typeof GRAPH_TYPES;

export const QUAD_TYPES: GraphType[] = [
  'application/trig',
  'application/n-quads',
  'application/ld+json',
];
export const TRIPLE_TYPES: GraphType[] = [
  'text/turtle',
  'application/n-triples',
  'application/rdf+xml',
  ...QUAD_TYPES,
];

/** A dump has one statement on each line by default, as that is what bulk loaders and `grep` read best. */
export const QUAD_DUMP_TYPES: GraphType[] = [
  'application/n-quads',
  'application/trig',
  'application/ld+json',
];
export const DUMP_TYPES: GraphType[] = [
  'application/n-triples',
  'text/turtle',
  'application/rdf+xml',
  ...QUAD_DUMP_TYPES,
];

export const ENDINGS: Readonly<Record<GraphType, string>> = {
  'application/trig': 'trig',
  'application/n-quads': 'nq',
  'text/turtle': 'ttl',
  'application/n-triples': 'nt',
  'application/ld+json': 'jsonld',
  'application/rdf+xml': 'rdf',
};

export const PATCH_TYPES = ['application/rdf-patch', 'text/plain'] as const;
export type PatchType = (typeof PATCH_TYPES)[number];

export function notAcceptable(what: string, types: readonly string[]): Refusal {
  return new Refusal(
    406,
    `the Accept header allows no format for ${what}. Allow one of ${types.join(', ')}.`,
  );
}
