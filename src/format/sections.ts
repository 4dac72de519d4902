/** The sections that this release knows, in file order. The two layers name their own codecs. */
export const SECTIONS = {
  settings: { codec: 'json', optional: false },
  versions: { codec: 'table', optional: false },
  phrases: { codec: 'pair-grammar', optional: false },
  dictionary: { codec: 'front-coding', optional: false },
  'rdf-layer': { codec: undefined, optional: false },
  'ver-layer': { codec: undefined, optional: false },
  digests: { codec: 'sum64', optional: true },
} as const;

export type SectionName = keyof typeof SECTIONS;
