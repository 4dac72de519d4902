/** Everyday queries on two public histories. Each has one right answer: a LIMIT follows a total order. */

const PREFIXES = Object.entries({
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  owl: 'http://www.w3.org/2002/07/owl#',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  prov: 'http://www.w3.org/ns/prov#',
  foaf: 'http://xmlns.com/foaf/0.1/',
  org: 'http://www.w3.org/ns/org#',
  geo: 'http://www.w3.org/2003/01/geo/wgs84_pos#',
  nmo: 'http://nomisma.org/ontology#',
  nm: 'http://nomisma.org/id/',
  dbo: 'http://dbpedia.org/ontology/',
});

export function withPrefixes(query: string): string {
  const used = PREFIXES.filter(([name]) => query.includes(`${name}:`));
  return `${used.map(([name, iri]) => `PREFIX ${name}: <${iri}>\n`).join('')}${query}`;
}

export const BY_PREDICATE = 'SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p';

/** By the name of the history. */
export const EVERYDAY_QUERIES: Record<string, Record<string, string> | undefined> = {
  nomisma: {
    'count by predicate': BY_PREDICATE,
    'count by class': 'SELECT ?c (COUNT(?s) AS ?n) { ?s a ?c } GROUP BY ?c',
    'count by language':
      'SELECT ?l (COUNT(*) AS ?n) { ?s skos:prefLabel ?o } GROUP BY (LANG(?o) AS ?l)',
    'count distinct': 'SELECT (COUNT(DISTINCT ?s) AS ?n) { ?s skos:definition ?o }',
    'average and extremes':
      'SELECT (AVG(?lat) AS ?a) (MIN(?lat) AS ?b) (MAX(?lat) AS ?c) { ?p geo:lat ?lat FILTER isNumeric(?lat) }',
    optional: `SELECT ?m ?l ?p { ?m a nmo:Mint ; skos:prefLabel ?l FILTER (LANG(?l) = "en")
      OPTIONAL { ?m geo:location ?p } }`,
    'not exists': 'SELECT ?m { ?m a nmo:Mint FILTER NOT EXISTS { ?m geo:location ?p } }',
    minus: 'SELECT ?p { ?p a foaf:Person MINUS { ?p skos:exactMatch ?x } }',
    contains: 'SELECT ?s ?l { ?s skos:prefLabel ?l FILTER CONTAINS(LCASE(?l), "alexand") }',
    regex: 'SELECT ?s { ?s skos:definition ?d FILTER REGEX(?d, "silver|bronze", "i") }',
    'numeric range': `SELECT ?m ?lat ?long { ?m geo:location ?p . ?p geo:lat ?lat ; geo:long ?long
      FILTER (?lat > 35 && ?lat < 42 && ?long > 19 && ?long < 29) }`,
    path: 'SELECT ?m ?r { ?m a nmo:Mint ; skos:broader+ ?r }',
    'path to a constant': 'SELECT ?m { ?m skos:broader* nm:italy }',
    'top ten': `SELECT ?s (COUNT(?l) AS ?n) { ?s skos:prefLabel ?l } GROUP BY ?s
      ORDER BY DESC(?n) ?s LIMIT 10`,
    'first page by label': `SELECT ?s ?l { ?s a foaf:Person ; skos:prefLabel ?l FILTER (LANG(?l) = "en") }
      ORDER BY STR(?l) ?s LIMIT 50`,
    star: 'SELECT * { ?m org:role ?r ; org:organization ?o ; nmo:hasStartDate ?a ; nmo:hasEndDate ?b }',
    chain:
      'SELECT ?p ?l { ?p org:hasMembership ?m . ?m org:role ?r . ?r skos:prefLabel ?l FILTER (LANG(?l) = "en") }',
    triangle: 'SELECT ?a ?b ?t { ?a a ?t . ?a skos:broader ?b . ?b a ?t }',
    union:
      'SELECT ?s ?x { ?s a nmo:Mint { ?s skos:exactMatch ?x } UNION { ?s skos:closeMatch ?x } }',
    'one resource': 'SELECT ?p ?o { nm:rome ?p ?o }',
  },
  'dbpedia-ontology': {
    'count by predicate': BY_PREDICATE,
    'properties per class': `SELECT ?c (COUNT(?p) AS ?n) { ?p rdfs:domain ?c } GROUP BY ?c
      HAVING (COUNT(?p) > 10) ORDER BY DESC(?n) ?c`,
    optional: `SELECT ?p ?d ?r { ?p a owl:ObjectProperty OPTIONAL { ?p rdfs:domain ?d }
      OPTIONAL { ?p rdfs:range ?r } }`,
    'not exists': `SELECT ?c { ?c a owl:Class
      FILTER NOT EXISTS { ?c rdfs:label ?l FILTER (LANG(?l) = "de") } }`,
    minus: 'SELECT ?c { ?c a owl:Class MINUS { ?x rdfs:subClassOf ?c } }',
    regex: 'SELECT ?s ?l { ?s rdfs:label ?l FILTER REGEX(?l, "^(birth|death)", "i") }',
    'starts with': `SELECT ?c ?e { ?c owl:equivalentClass ?e
      FILTER STRSTARTS(STR(?e), "http://www.wikidata.org/") }`,
    'path to a constant': 'SELECT ?c { ?c rdfs:subClassOf* dbo:Person }',
    'depth of each class': 'SELECT ?c (COUNT(?a) AS ?n) { ?c rdfs:subClassOf+ ?a } GROUP BY ?c',
    'inherited properties':
      'SELECT ?p { dbo:SoccerPlayer rdfs:subClassOf* ?c . ?p rdfs:domain ?c }',
    'all in order': `SELECT ?c ?l { ?c a owl:Class ; rdfs:label ?l FILTER LANGMATCHES(LANG(?l), "en") }
      ORDER BY STR(?l) ?c`,
    distinct: 'SELECT DISTINCT ?r { ?p rdfs:range ?r }',
    star: 'SELECT * { ?p a owl:DatatypeProperty ; rdfs:domain ?d ; rdfs:range ?r ; rdfs:label ?l }',
    chain: 'SELECT ?p ?b { ?p rdfs:range ?c . ?c rdfs:subClassOf ?a . ?a rdfs:subClassOf ?b }',
    triangle: 'SELECT * { ?p rdfs:domain ?d ; rdfs:range ?r . ?d rdfs:subClassOf ?r }',
    'sub-select': `SELECT ?c ?l ?n { { SELECT ?c (COUNT(*) AS ?n) { ?x rdfs:subClassOf ?c } GROUP BY ?c }
      ?c rdfs:label ?l FILTER (LANG(?l) = "en") }`,
  },
};

/** Aggregates of nomisma, to be asked at one version and grouped by version. */
export const AGGREGATES: Record<string, { columns: string; pattern: string; keys?: string }> = {
  'count by class': { columns: '(COUNT(*) AS ?n)', pattern: '?s a ?c', keys: '?c' },
  'count by predicate': { columns: '(COUNT(*) AS ?n)', pattern: '?s ?p ?o', keys: '?p' },
  'count a join': {
    columns: '(COUNT(*) AS ?n)',
    pattern: '?m a nmo:Mint ; skos:prefLabel ?l FILTER (LANG(?l) = "en")',
  },
  'count distinct': { columns: '(COUNT(DISTINCT ?s) AS ?n)', pattern: '?s skos:definition ?o' },
  'count with OPTIONAL': {
    columns: '(COUNT(?m) AS ?n) (COUNT(?p) AS ?located)',
    pattern: '?m a nmo:Mint OPTIONAL { ?m geo:location ?p }',
  },
  average: { columns: '(AVG(?lat) AS ?a)', pattern: '?p geo:lat ?lat FILTER isNumeric(?lat)' },
};
