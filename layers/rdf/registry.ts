/**
 * The rdf-layers by name. Readers and writers are listed separately, so that a bundler can drop the
 * writers.
 */

import { type ByteReader, type ByteWriter, codecNamed } from '../../succinct/buffers/bytes.js';
import { BitmapTriples } from './hdt/bitmap-triples.js';
import { writeBitmapTriples } from './hdt/write.js';
import { K2Triples } from './k2/k2-triples.js';
import { type K2Options, writeK2Triples } from './k2/write.js';
import type { RdfLayer, TripleColumns, TripleCounts } from './rdf-layer.js';
import { Rdfcsa } from './rdfcsa/rdfcsa.js';
import { type RdfcsaOptions, writeRdfcsa } from './rdfcsa/write.js';

const READERS = {
  rdfcsa: Rdfcsa,
  k2: K2Triples,
  hdt: BitmapTriples,
} satisfies Record<string, new (from: ByteReader, counts: TripleCounts) => RdfLayer>;

export type RdfLayerName = keyof typeof READERS;

export interface RdfLayerOptions extends RdfcsaOptions, K2Options {
  readonly rdfLayer: RdfLayerName;
}

/** For each tripleID, the triple's index in the columns; undefined where the two are the same. */
export type TripleOrder = Int32Array | undefined;

type RdfLayerWriter = (
  out: ByteWriter,
  columns: TripleColumns,
  options: RdfLayerOptions,
) => TripleOrder;

const WRITERS: Record<RdfLayerName, RdfLayerWriter> = {
  rdfcsa: writeRdfcsa,
  k2: writeK2Triples,
  hdt: writeBitmapTriples,
};

export function writeRdfLayer(
  out: ByteWriter,
  columns: TripleColumns,
  options: RdfLayerOptions,
): TripleOrder {
  return WRITERS[options.rdfLayer](out, columns, options);
}

export function readRdfLayer(name: string, from: ByteReader, counts: TripleCounts): RdfLayer {
  return new (codecNamed(READERS, name))(from, counts);
}
