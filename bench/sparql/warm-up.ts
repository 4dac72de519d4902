/** Queries that let an engine's code settle before other queries are timed. They fit any data. */

import type { Archive } from 'vrdf';
import { vrdfEngine } from './engines.js';

/** `$a` and `$b` stand for two predicates. */
const SHAPES = [
  'SELECT * { ?s $a ?o } LIMIT 2000',
  'SELECT DISTINCT ?o { ?s $a ?o } ORDER BY ?o LIMIT 20',
  'SELECT ?o (COUNT(*) AS ?n) { ?s $a ?o } GROUP BY ?o HAVING (COUNT(*) > 1) ORDER BY DESC(?n)',
  'SELECT (COUNT(DISTINCT ?s) AS ?n) (MAX(STRLEN(STR(?o))) AS ?m) { ?s $a ?o }',
  'SELECT ?s ?y { ?s $a ?x ; $b ?y } LIMIT 2000',
  'SELECT ?s ?y { ?s $a ?x OPTIONAL { ?x $b ?y } } LIMIT 2000',
  'SELECT ?s { ?s $a ?x FILTER NOT EXISTS { ?s $b ?y } } LIMIT 2000',
  'SELECT ?s { { ?s $a ?x } UNION { ?s $b ?x } MINUS { ?x $a ?y } } LIMIT 2000',
  'SELECT ?t { ?s $a ?o BIND (LCASE(STR(?o)) AS ?t) FILTER (REGEX(?t, "e.s") || LANG(?o) = "en") }',
  'SELECT ?s ?o { ?s $b ?x . ?x $a* ?o } LIMIT 500',
  'ASK { ?s $a ?o { SELECT ?s { ?s $b ?x } LIMIT 10 } }',
];

const PREDICATES = 10;
const MOST_TRIPLES = 20_000;

/** Each shape, with the largest predicates that are small enough for every peer to be quick. */
export async function warmUpQueries(archive: Archive): Promise<string[]> {
  const predicates: string[] = [];
  await vrdfEngine(archive)(
    `SELECT ?p { ?s ?p ?o } GROUP BY ?p HAVING (COUNT(*) <= ${MOST_TRIPLES})
     ORDER BY DESC(COUNT(*)) ?p LIMIT ${PREDICATES}`,
    ([predicate]) => predicates.push(`<${predicate.value}>`),
  );
  return predicates.flatMap((a, i) => {
    const b = predicates[(i + 1) % predicates.length];
    return SHAPES.map((shape) => shape.replace(/\$[ab]/g, (name) => (name === '$a' ? a : b)));
  });
}
