/**
 * The sections that this release knows, in file order, with their codecs. The layers name their
 * own.
 */
export const SECTIONS = {
  settings: 'json',
  reading: 'json',
  versions: 'table',
  branches: 'json',
  phrases: 'pair-grammar',
  dictionary: 'front-coding',
  'term-index': 'linear-probing',
  'rdf-layer': undefined,
  'graph-layer': undefined,
  'ver-layer': undefined,
  tier: 'plain',
  digests: 'sum64',
  authors: 'json',
  signposts: 'landmarks',
  pages: 'crc32-4k',
} as const;

export type SectionName = keyof typeof SECTIONS;

/** The sections that an earlier release may skip. It may also skip `branches`, if that has only one. */
export const OPTIONAL_SECTIONS: readonly SectionName[] = [
  'reading',
  'term-index',
  'authors',
  'signposts',
  'pages',
];
