/**
 * The sections that this release knows, in file order, with their codecs. The two layers name their
 * own.
 */
export const SECTIONS = {
  settings: 'json',
  versions: 'table',
  phrases: 'pair-grammar',
  dictionary: 'front-coding',
  'rdf-layer': undefined,
  'ver-layer': undefined,
  digests: 'sum64',
} as const;

export type SectionName = keyof typeof SECTIONS;
