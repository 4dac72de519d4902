/** RDF and RDF Schema. */

import { RDF } from '../../terms/canonical.js';
import type { Vocabulary } from './vocabulary.js';

export const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
export const FIRST = `${RDF}first`;
export const REST = `${RDF}rest`;
export const NIL = `${RDF}nil`;
export const REIFIES = `${RDF}reifies`;

export const rdf: Vocabulary = {
  labels: [`${RDFS}label`],
  parents: [`${RDFS}subClassOf`, `${RDFS}subPropertyOf`],
  axiomPredicates: [`${RDFS}subClassOf`, `${RDFS}subPropertyOf`, `${RDFS}domain`, `${RDFS}range`],
  identifiers: [REIFIES, `${RDF}object`],
  cellTypes: [`${RDF}List`],
  reifications: [
    {
      types: [`${RDF}Statement`],
      source: `${RDF}subject`,
      property: `${RDF}predicate`,
      target: `${RDF}object`,
    },
  ],
};
