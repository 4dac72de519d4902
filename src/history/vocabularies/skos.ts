import type { Vocabulary } from './vocabulary.js';

export const SKOS = 'http://www.w3.org/2004/02/skos/core#';

export const skos: Vocabulary = {
  labels: [`${SKOS}prefLabel`],
  definitions: [`${SKOS}definition`],
  parents: [`${SKOS}broader`],
  symmetric: ['related', 'exactMatch', 'closeMatch', 'relatedMatch'].map((name) => SKOS + name),
  inverses: {
    [`${SKOS}narrower`]: `${SKOS}broader`,
    [`${SKOS}narrowerTransitive`]: `${SKOS}broaderTransitive`,
    [`${SKOS}hasTopConcept`]: `${SKOS}topConceptOf`,
  },
};
