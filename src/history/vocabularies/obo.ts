/** The conventions of the OBO Foundry. */

import { OBO } from '../../terms/obo.js';
import type { Vocabulary } from './vocabulary.js';

const REPLACED_BY = `${OBO}IAO_0100001`;
const OBSOLETE = /^http:\/\/www\.geneontology\.org\/formats\/oboInOwl#Obsolete(Class|Property)$/;

export const obo: Vocabulary = {
  definitions: [`${OBO}IAO_0000115`],
  knownLabels: {
    [`${OBO}IAO_0000111`]: 'editor preferred term',
    [`${OBO}IAO_0000112`]: 'example of usage',
    [`${OBO}IAO_0000114`]: 'has curation status',
    [`${OBO}IAO_0000115`]: 'definition',
    [`${OBO}IAO_0000116`]: 'editor note',
    [`${OBO}IAO_0000117`]: 'term editor',
    [`${OBO}IAO_0000118`]: 'alternative label',
    [`${OBO}IAO_0000119`]: 'definition source',
    [`${OBO}IAO_0000231`]: 'has obsolescence reason',
    [`${OBO}IAO_0000232`]: 'curator note',
    [`${OBO}IAO_0000233`]: 'term tracker item',
    [REPLACED_BY]: 'term replaced by',
  },
  deprecates: (predicate, { value }) =>
    /#sub(Class|Property)Of$/.test(predicate) && OBSOLETE.test(value),
  namesReplacement: (predicate) => predicate === REPLACED_BY,
};
