/** What `vrdf info` tells of an archive. */
import { FORMAT_VERSION, headBytes } from '../format/container.js';
import type { Store } from './store.js';

export interface ArchiveInfo {
  readonly format: number;
  /** The size of the file. */
  readonly bytes: number;
  /** Of all branches together. */
  readonly versions: number;
  /** Present only if there are several. */
  readonly branches?: number;
  /** Distinct triples and terms, over all versions. A triple counts once for each of its graphs. */
  readonly triples: number;
  readonly subjects: number;
  readonly predicates: number;
  readonly objects: number;
  /** Named graphs, over all versions; present only if there are some. */
  readonly graphs?: number;
  /** How many versions `append --quick` has added since the last compaction; present only if it has run. */
  readonly quickVersions?: number;
  /** The build options that were given. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly rdfLayer: string;
  readonly verLayer: string;
  /** The ver-layer's bitsequence. */
  readonly bits: string;
  /** The parts of the file. Their bytes add up to its size. */
  readonly parts: readonly { name: string; codec: string; bytes: number }[];
}

export function describe({ stored: store }: Store): ArchiveInfo {
  const { length: branches } = store.versions.lineage.branches;
  const { container, tier } = store;
  const { subjects, predicates, objects } = store.dictionary;
  const { sections } = container;
  return {
    format: FORMAT_VERSION,
    bytes: container.file.byteLength,
    versions: store.versions.count,
    ...(branches > 1 && { branches }),
    triples: store.versions.triples,
    subjects,
    predicates,
    objects,
    ...(store.graphs && { graphs: store.graphs.graphs - 1 }),
    ...(tier && { quickVersions: store.versions.count - tier.first.versions }),
    settings: store.settings(),
    rdfLayer: container.open('rdf-layer').codec,
    verLayer: container.open('ver-layer').codec,
    // Every ver-layer starts with a bitsequence, and every bitsequence starts with its name.
    bits: container.open('ver-layer').from.text(),
    parts: [
      { name: 'header', codec: 'vrdf', bytes: headBytes(sections.length) },
      ...sections.map(({ name, codec, bytes }) => ({ name, codec, bytes })),
    ],
  };
}
