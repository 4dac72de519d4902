/** The rdf-layers by name. Readers and writers are apart so that a bundler drops the latter. */
import { type ByteReader, type ByteWriter, codecNamed } from '../../succinct/bytes.js';
import type { RdfLayer, TripleColumns, TripleCounts } from './rdf-layer.js';
import { Rdfcsa } from './rdfcsa/rdfcsa.js';
import { type RdfcsaOptions, writeRdfcsa } from './rdfcsa/write.js';

const READERS = {
  rdfcsa: Rdfcsa,
} satisfies Record<string, new (from: ByteReader, counts: TripleCounts) => RdfLayer>;

export type RdfLayerName = keyof typeof READERS;

export interface RdfLayerOptions extends RdfcsaOptions {
  readonly rdfLayer: RdfLayerName;
}

/** For each tripleID, the triple's index in the columns; undefined where the two are the same. */
export type TripleOrder = Int32Array | undefined;

type Writer = (out: ByteWriter, columns: TripleColumns, options: RdfLayerOptions) => TripleOrder;

const WRITERS: Record<RdfLayerName, Writer> = {
  rdfcsa: writeRdfcsa,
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
