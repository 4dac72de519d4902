/** The public histories that the figures are measured on. */

export interface PublicHistory {
  readonly repository: string;
  /** The last one that counts, or the start of its hash. */
  readonly commit: string;
  readonly paths: readonly string[];
  /** If set, `paths[0]` has a folder for each release, and its version is the first of these files that it has. */
  readonly releaseFiles?: readonly string[];
  /** Versions and distinct triples of the copy that docs/benchmarks.md has figures for. */
  readonly measured: readonly [versions: number, triples: number];
}

export const HISTORIES_FOLDER = 'out/data';

export const PUBLIC_HISTORIES: Readonly<Record<string, PublicHistory>> = {
  'wikipathways-covid': {
    repository: 'wikipathways/SARS-CoV-2-WikiPathways',
    commit: '195e59ab22e0b9c73e2c05ae40f02557c44fabb3',
    paths: ['wp'],
    measured: [203, 3_406_786],
  },
  nomisma: {
    repository: 'nomisma/data',
    commit: 'a7601136',
    paths: ['.'],
    measured: [889, 898_038],
  },
  rda: {
    repository: 'RDARegistry/RDA-Vocabularies',
    commit: '1f384663',
    paths: ['nt'],
    measured: [247, 558_232],
  },
  'qudt-units': {
    repository: 'qudt/qudt-public-repo',
    commit: 'a0160c36',
    paths: ['src/main/rdf/vocab/unit/VOCAB_QUDT-UNITS-ALL.ttl'],
    measured: [597, 109_662],
  },
  'dbpedia-ontology': {
    repository: 'dbpedia/ontology-tracker',
    commit: 'f9e4c099',
    paths: ['databus/dbpedia/ontology/dbo-snapshots/dbo-snapshots.owl'],
    measured: [252, 41_382],
  },
  schemaorg: {
    repository: 'schemaorg/schemaorg',
    commit: '420231f6bfac8372fc564abb121fae57ccb36a0c',
    paths: ['data/releases'],
    releaseFiles: ['schemaorg-all-http.nt', 'all-layers.nt', 'schema.nt'],
    measured: [52, 22_440],
  },
};
