/** Other people's SPARQL queries, and how each set is fitted to one of the public histories. */

import { Parser } from 'n3';

/** The text of each file of a repository, by its path. */
type Files = ReadonlyMap<string, string>;

export interface PublicQuerySet {
  readonly repository: string;
  readonly commit: string;
  /** Which files have queries. */
  readonly paths: RegExp;
  /** Returns the queries, by name. */
  queriesIn(files: Files): [name: string, text: string][];
}

const NAMESPACES: Readonly<Record<string, string>> = {
  bio: 'http://purl.org/vocab/bio/0.1/',
  cur: 'http://vocabularies.wikipathways.org/wp#Curation:',
  dblp: 'https://dblp.org/rdf/schema#',
  dc: 'http://purl.org/dc/elements/1.1/',
  dcterms: 'http://purl.org/dc/terms/',
  fn: 'http://www.w3.org/2005/xpath-functions#',
  foaf: 'http://xmlns.com/foaf/0.1/',
  geo: 'http://www.w3.org/2003/01/geo/wgs84_pos#',
  gpml: 'http://vocabularies.wikipathways.org/gpml#',
  nm: 'http://nomisma.org/id/',
  nmo: 'http://nomisma.org/ontology#',
  org: 'http://www.w3.org/ns/org#',
  owl: 'http://www.w3.org/2002/07/owl#',
  pav: 'http://purl.org/pav/',
  prov: 'http://www.w3.org/ns/prov#',
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  skos: 'http://www.w3.org/2004/02/skos/core#',
  void: 'http://rdfs.org/ns/void#',
  wp: 'http://vocabularies.wikipathways.org/wp#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
};

/** Declares the prefixes that a query uses and leaves to its endpoint. */
function withPrefixes(query: string, namespaces = NAMESPACES): string {
  const missing = Object.entries(namespaces).filter(
    ([name]) =>
      new RegExp(`\\b${name}:`).test(query) && !new RegExp(`prefix\\s+${name}:`, 'i').test(query),
  );
  return missing.map(([name, iri]) => `PREFIX ${name}: <${iri}>\n`).join('') + query;
}

/** Sparqloscope picks each of DBLP's predicates for a role. These play the same roles in nomisma. */
const NOMISMA_FOR_DBLP: Readonly<Record<string, string>> = {
  // Large, and joined on their subjects.
  'dblp:hasSignature': 'skos:prefLabel',
  'dblp:createdBy': 'skos:exactMatch',
  'dblp:authoredBy': 'skos:closeMatch',
  'dblp:signatureOrdinal': 'skos:inScheme',
  'dblp:bibtexType': 'dcterms:isPartOf',
  // Large, with few subjects in common.
  'dblp:publishedAsPartOf': 'prov:wasAssociatedWith',
  'dblp:publishedInJournalVolume': 'foaf:topic',
  // Chains and paths.
  'dblp:signaturePublication': 'prov:wasGeneratedBy',
  'dblp:publishedInStream': 'dcterms:isPartOf',
  'dblp:relatedStream': 'skos:broader',
  'dblp:subStream': 'skos:narrower',
  'rdfs:subClassOf': 'skos:broader',
  '<https://dblp.org/streams/conf/damp>': 'nm:rome',
  // Texts, numbers and dates.
  'dblp:signatureDblpName': 'skos:prefLabel',
  'rdfs:label': 'skos:prefLabel',
  'dblp:numberOfCreators': 'geo:lat',
  'dblp:yearOfPublication': 'prov:atTime',
  // Small.
  'dblp:formerStreamTitle': 'foaf:homepage',
  'dblp:awardWebpage': 'foaf:thumbnail',
  'dblp:successorStream': 'prov:alternateOf',
  'dblp:predeccessorStream': 'skos:related',
  'dblp:publishersAddress': 'skos:scopeNote',
  'dblp:publishedInBookChapter': 'rdfs:seeAlso',
  'rdfs:domain': 'org:memberOf',
  'rdfs:range': 'bio:birth',
  'rdfs:subPropertyOf': 'bio:death',
  'owl:equivalentProperty': 'rdf:value',
  'owl:equivalentClass': 'dcterms:identifier',
  'owl:inverseOf': 'nmo:hasMaterial',
  'owl:priorVersion': 'nmo:hasFindspot',
  'owl:versionInfo': 'nmo:hasClosingDate',
  'owl:versionIRI': 'foaf:depiction',
  'terms:creator': 'foaf:name',
  'terms:abstract': 'skos:notation',
  'terms:title': 'dcterms:date',
  'terms:modified': 'skos:note',
  'terms:license': 'geo:location',
  'terms:description': 'nmo:hasMint',
};

/** A line has a name, a description in brackets, a tab and the query. */
function sparqloscopeQueries(files: Files): [string, string][] {
  const lines = [...files.values()].flatMap((text) => text.trim().split('\n'));
  return lines.map((line) => {
    const [title, query] = line.split('\t');
    const mapped = query
      .replace(/PREFIX \w+: <[^>]*> /g, '')
      .replace(/<http[^>]*>|\w+:\w+/g, (term) => NOMISMA_FOR_DBLP[term] ?? term);
    return [title.split(' ')[0], withPrefixes(mapped)];
  });
}

const SHACL = 'http://www.w3.org/ns/shacl#';

/** The queries of a file's SHACL constraints, with the prefixes that it declares for them. */
function constraintsIn(turtle: string): string[] {
  const quads = new Parser().parse(turtle);
  const objectsOf = (name: string): Map<string, string> =>
    new Map(
      quads
        .filter(({ predicate }) => predicate.value === SHACL + name)
        .map(({ subject, object }) => [subject.value, object.value]),
    );
  const iris = objectsOf('namespace');
  const namespaces = Array.from(objectsOf('prefix'), ([node, name]) => [name, iris.get(node)]);
  return Array.from(objectsOf('select').values(), (query) =>
    withPrefixes(query, Object.fromEntries(namespaces)),
  );
}

/** A file is one query, or Turtle with SHACL constraints. */
function queriesOfFiles(files: Files): [string, string][] {
  return [...files].flatMap(([path, text]): [string, string][] => {
    const name = path.replace(/\.\w+$/, '');
    if (path.endsWith('.rq')) return [[name, withPrefixes(text)]];
    return constraintsIn(text).map((query, i) => [`${name}-${i + 1}`, query]);
  });
}

/** By the name of the history that they are asked of. */
export const PUBLIC_QUERY_SETS: Readonly<Record<string, PublicQuerySet>> = {
  nomisma: {
    repository: 'ad-freiburg/sparqloscope',
    commit: '61ad92f7ae3de202580ab6112aa4f08001990f56',
    paths: /^benchmarks\/dblp\.benchmark\.tsv$/,
    queriesIn: sparqloscopeQueries,
  },
  'wikipathways-covid': {
    repository: 'wikipathways/SPARQLQueries',
    commit: '3f620912e446a867cd85772c61daa54893d50846',
    paths: /\.rq$/,
    queriesIn: queriesOfFiles,
  },
  'qudt-units': {
    repository: 'qudt/qudt-public-repo',
    commit: '8b9168d29ab49142be1739bc54078c9320273e79',
    paths: /\.rq$|\/COLLECTION_QUDT_QA_TESTS_ALL\.ttl$/,
    queriesIn: queriesOfFiles,
  },
};

/** Where the queries for a history are kept: beside it. */
export function queriesFolderOf(history: string): string {
  return `${history.replace(/\.vrdf$|\/$/, '')}.queries`;
}
