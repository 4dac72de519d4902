/** Dublin Core, FOAF and schema.org; and the names that projects give to predicates of their own. */

import { isTrue, type Vocabulary } from './vocabulary.js';

export const metadata: Vocabulary = {
  labels: [
    'http://purl.org/dc/terms/title',
    'http://purl.org/dc/elements/1.1/title',
    'http://xmlns.com/foaf/0.1/name',
    'http://schema.org/name',
    'https://schema.org/name',
  ],
  definitions: ['http://purl.org/dc/terms/description'],
  // These take in owl:deprecated, vs:term_status, adms:status, and schema.org's way of retiring a term.
  deprecates: (predicate, value) =>
    (/[/#](is)?(deprecated|obsolete)$/i.test(predicate) && isTrue(value)) ||
    (/[/#_]status$/i.test(predicate) && /(^|[/#])(deprecated|archaic)$/i.test(value.value)) ||
    /^https?:\/\/schema\.org\/supersededBy$/.test(predicate),
  namesReplacement: (predicate) => /[/#](is_?)?(replaced|superseded)_?by$/i.test(predicate),
};
