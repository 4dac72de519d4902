/** Example queries. They name no term of the data, so they work on any archive. */

import type { QueryContext } from '../worker/sparql-questions.js';

const VERSIONS = 'GRAPH <urn:vrdf:versions>';
const TRIPLE = '?s ?p ?o';

/** By their titles. The first is what the editor starts with. */
export function examplesFor({ hasGraphs, latest }: QueryContext): Record<string, string> {
  // Where the data has graphs of its own, GRAPH means those, and SERVICE picks the version.
  const now = (pattern: string): string =>
    hasGraphs ? `{ ${pattern} } UNION { GRAPH ?graph { ${pattern} } }` : pattern;
  const at = (version: string, pattern: string): string =>
    `${hasGraphs ? 'SERVICE' : 'GRAPH'} ${version} { ${now(pattern)} }`;
  const onlyAt = (version: string, other: string, pattern = TRIPLE): string =>
    `${at(version, pattern)}\n  FILTER NOT EXISTS { ${at(other, pattern)} }`;
  const last = '<version:latest>';
  const beforeLast = latest > 0 ? '<version:latest~1>' : last;
  return {
    'Some triples': `SELECT ${TRIPLE} WHERE {
  ${now(TRIPLE)}
}
LIMIT 20`,
    'Instances by class': `SELECT ?class (COUNT(*) AS ?instances) WHERE {
  ${now('?thing a ?class')}
}
GROUP BY ?class
ORDER BY DESC(?instances)`,
    'New since the first version': `SELECT ?thing ?class WHERE {
  ${onlyAt(last, '<version:0>', '?thing a ?class')}
}`,
    'Added by the latest version': `SELECT ${TRIPLE} WHERE {
  ${onlyAt(last, beforeLast)}
}`,
    'Removed by the latest version': `CONSTRUCT { ${TRIPLE} } WHERE {
  ${onlyAt(beforeLast, last)}
}`,
    'Additions per version': `SELECT ?version (COUNT(*) AS ?added) WHERE {
  ${VERSIONS} { ?version prov:wasRevisionOf ?before ; <urn:vrdf:index> ?index }
  ${onlyAt('?version', '?before')}
}
GROUP BY ?version ?index
ORDER BY DESC(?index)`,
    'When a fact held': `# Put a term in place of a variable to ask about one fact.
SELECT ${TRIPLE} (MIN(?index) AS ?first) (MAX(?index) AS ?last) (COUNT(*) AS ?versions) WHERE {
  { SELECT DISTINCT ${TRIPLE} { ${at(last, TRIPLE)} } LIMIT 100 }
  ${at('?version', TRIPLE)}
  ${VERSIONS} { ?version <urn:vrdf:index> ?index }
}
GROUP BY ${TRIPLE}
ORDER BY ?versions`,
    'Labels that changed': `SELECT ?version ?thing ?old ?new WHERE {
  VALUES ?label { rdfs:label skos:prefLabel }
  ${VERSIONS} { ?version prov:wasRevisionOf ?before }
  ${onlyAt('?before', '?version', '?thing ?label ?old')}
  ${onlyAt('?version', '?before', '?thing ?label ?new')}
  FILTER (LANG(?old) = LANG(?new))
}
LIMIT 100`,
    'What changed most often': `# Counts the versions that added something about a subject.
SELECT ?s (COUNT(DISTINCT ?version) AS ?versions) WHERE {
  ${VERSIONS} { ?version prov:wasRevisionOf ?before }
  ${onlyAt('?version', '?before')}
  FILTER (isIRI(?s))
}
GROUP BY ?s
ORDER BY DESC(?versions)
LIMIT 50`,
    'Who added most': `SELECT ?author (COUNT(*) AS ?versions) (SUM(?added) AS ?triples) WHERE {
  {
    SELECT ?version (COUNT(*) AS ?added) WHERE {
      ${VERSIONS} { ?version prov:wasRevisionOf ?before }
      ${onlyAt('?version', '?before').replace('\n', '\n    ')}
    }
    GROUP BY ?version
  }
  OPTIONAL { ${VERSIONS} { ?version dct:creator ?name } }
  BIND (COALESCE(?name, "no author recorded") AS ?author)
}
GROUP BY ?author
ORDER BY DESC(?triples)`,
  };
}
