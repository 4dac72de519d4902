/** The links from classes and concepts to their named parents. */

import { isNamed, type KeyedTerm } from '../../history/changes/terms.js';
import type { TriplePattern } from '../../history/changes/version-pair.js';
import { OWL } from '../../history/vocabularies/owl-expressions.js';
import { FIRST, RDFS, REST } from '../../history/vocabularies/rdf.js';
import { SKOS } from '../../history/vocabularies/skos.js';
import type { TermReader } from './term-reader.js';

type Link = readonly [child: KeyedTerm, parent: KeyedTerm];

const [EQUIVALENT, NARROWER] = [`${OWL}equivalentClass`, `${SKOS}narrower`];
const PREDICATES = [`${RDFS}subClassOf`, `${SKOS}broader`, NARROWER, EQUIVALENT];

/** The members of a blank node that is an intersection. */
function conjunctsOf(reader: TermReader, node: KeyedTerm, version: number): KeyedTerm[] {
  const valueIn = (subject: KeyedTerm, iri: string): KeyedTerm | undefined =>
    reader.withPredicate(version, iri, { subject }, 1).at(0)?.object;
  // A set, since a list may run in a circle.
  const cells = new Set<KeyedTerm>();
  for (
    let cell = valueIn(node, `${OWL}intersectionOf`);
    cell?.isBlank && !cells.has(cell);
    cell = valueIn(cell, REST)
  ) {
    cells.add(cell);
  }
  return [...cells].flatMap((cell) => valueIn(cell, FIRST) ?? []);
}

/**
 * Those of one child, or of all. A class that is defined as "A and …" has A for a parent, as in ontology editors.
 * `limit` applies to each predicate.
 */
export function parentLinks(
  reader: TermReader,
  version: number,
  child?: KeyedTerm,
  limit?: number,
): Link[] {
  const linksBy = (iri: string): Link[] => {
    const pattern: TriplePattern = iri === NARROWER ? { object: child } : { subject: child };
    return reader
      .all(reader.withPredicate(version, iri, pattern, limit), ({ subject, object }): Link[] => {
        if (iri === NARROWER) return [[object, subject]];
        if (object.isBlank) {
          return conjunctsOf(reader, object, version).map((own) => [subject, own]);
        }
        return iri === EQUIVALENT ? [] : [[subject, object]];
      })
      .flat();
  };
  return reader
    .all(PREDICATES, linksBy)
    .flat()
    .filter((link) => link.every(isNamed) && link[0] !== link[1]);
}
