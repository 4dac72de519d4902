import { RDF, XSD } from './canonical.js';

export const WELL_KNOWN_PREFIXES: ReadonlyMap<string, string> = new Map([
  ['rdf', RDF],
  ['rdfs', 'http://www.w3.org/2000/01/rdf-schema#'],
  ['xsd', XSD],
  ['owl', 'http://www.w3.org/2002/07/owl#'],
  ['skos', 'http://www.w3.org/2004/02/skos/core#'],
  ['sh', 'http://www.w3.org/ns/shacl#'],
  ['prov', 'http://www.w3.org/ns/prov#'],
  ['dcat', 'http://www.w3.org/ns/dcat#'],
  ['org', 'http://www.w3.org/ns/org#'],
  ['geo', 'http://www.w3.org/2003/01/geo/wgs84_pos#'],
  ['vcard', 'http://www.w3.org/2006/vcard/ns#'],
  ['void', 'http://rdfs.org/ns/void#'],
  ['dc', 'http://purl.org/dc/elements/1.1/'],
  ['dct', 'http://purl.org/dc/terms/'],
  ['dcterms', 'http://purl.org/dc/terms/'],
  ['foaf', 'http://xmlns.com/foaf/0.1/'],
  ['schema', 'http://schema.org/'],
  ['dbo', 'http://dbpedia.org/ontology/'],
  ['dbp', 'http://dbpedia.org/property/'],
  ['dbr', 'http://dbpedia.org/resource/'],
  ['wd', 'http://www.wikidata.org/entity/'],
  ['wdt', 'http://www.wikidata.org/prop/direct/'],
]);

/** With an archive's own, which never change what a well-known one means. */
export function knownPrefixes(own: Readonly<Record<string, string>> = {}): Map<string, string> {
  return new Map([
    ...WELL_KNOWN_PREFIXES,
    ...Object.entries(own).filter(([name]) => !WELL_KNOWN_PREFIXES.has(name)),
  ]);
}
