import type { Vocabulary } from './vocabulary.js';

const SH = 'http://www.w3.org/ns/shacl#';

/** `sh:in` and `sh:languageIn` are not among these, as forms offer their items in order. */
const SETS = ['and', 'or', 'xone', 'ignoredProperties', 'alternativePath'];

export const shacl: Vocabulary = {
  labels: [`${SH}name`],
  identifiers: [`${SH}path`],
  lists: Object.fromEntries(SETS.map((name) => [SH + name, { isSet: true }])),
};
