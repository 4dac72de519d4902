/** Chooses a ver-layer and writes it. */
import type { BitsName } from '../../succinct/bits/registry.js';
import { type ByteWriter, sizeOf } from '../../succinct/buffers/bytes.js';
import { countMatrix, estimateMatrix } from './estimate.js';
import { writeHistories } from './histories/write.js';
import type { VerLayerName } from './registry.js';
import { writeTpv } from './tpv/write.js';
import type { TripleHistories } from './ver-layer.js';
import { writeVpt } from './vpt/vpt.js';

export interface VerLayerOptions {
  /** The candidates. The combination of layer and bitsequence that takes the least space is chosen. */
  readonly verLayers: readonly VerLayerName[];
  readonly bits: readonly BitsName[];
  /** See `writeHistories`. */
  readonly compact: boolean;
}

type VerLayerWriter = (
  out: ByteWriter,
  histories: TripleHistories,
  bits: BitsName,
  compact: boolean,
) => void;

const WRITERS: Record<VerLayerName, VerLayerWriter> = {
  histories: writeHistories,
  tpv: writeTpv,
  vpt: writeVpt,
};

/** A candidate is encoded to learn its true size unless its estimate is this far above the best. */
const ESTIMATE_MARGIN = 1.3;

function choose(
  histories: TripleHistories,
  { verLayers, bits, compact }: VerLayerOptions,
): [VerLayerName, BitsName] {
  let chosen: [VerLayerName, BitsName] = [verLayers[0], bits[0]];
  if (verLayers.length * bits.length === 1) return chosen;
  const counts = countMatrix(histories);
  const candidates = verLayers.flatMap((layer) =>
    bits.map((codec) => ({
      layer,
      codec,
      estimate: layer === 'histories' ? 0 : estimateMatrix(layer, codec, counts),
    })),
  );
  let least = Number.POSITIVE_INFINITY;
  for (const { layer, codec, estimate } of candidates.sort((a, b) => a.estimate - b.estimate)) {
    if (estimate > least * ESTIMATE_MARGIN) break;
    const size = sizeOf((out) => WRITERS[layer](out, histories, codec, compact));
    if (size < least) [least, chosen] = [size, [layer, codec]];
  }
  return chosen;
}

export function writeVerLayer(
  out: ByteWriter,
  histories: TripleHistories,
  options: VerLayerOptions,
): VerLayerName {
  const [layer, bits] = choose(histories, options);
  WRITERS[layer](out, histories, bits, options.compact);
  return layer;
}
