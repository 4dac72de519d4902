import type * as RDF from '@rdfjs/types';
import type { Archive } from 'vrdf';

/** Triples of the latest version with an IRI for a subject, at even steps through it. */
export function spreadTriples(archive: Archive, count: number): RDF.Quad[] {
  const { triples } = archive.versions[archive.indexOf()];
  const offsets = Array.from({ length: count }, (_, i) =>
    Math.floor(((i + 0.5) * triples) / count),
  );
  return offsets
    .flatMap((offset) => [...archive.mat({}, 'latest', { offset, limit: 1 })])
    .filter(({ subject }) => subject.termType === 'NamedNode');
}
