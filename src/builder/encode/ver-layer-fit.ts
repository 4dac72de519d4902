/** Tells ahead of time whether a ver-layer that was asked for will fit in memory. */
import { estimateMatrix } from '../../../layers/ver/estimate.js';
import { VrdfError } from '../../common/errors.js';
import { counted, formatBytes } from '../../common/units.js';
import type { Folded } from '../fold/folded.js';
import type { Encoding } from '../options/presets.js';

/** The limit for a bitsequence that is held uncompressed while it is written. */
const MAX_BITS = 2 ** 35;

/** The layer exists three times: in a temporary file, in the new archive, and in the memory of a reader. */
const COPIES = 3;

/** Refuses a `tpv` or `vpt` that was asked for and cannot fit, before any of it is encoded. */
export function checkVerLayerFits(
  { verLayers, bits }: Encoding,
  folded: Folded,
  memory: number,
): void {
  const [layer] = verLayers;
  if (layer === 'histories') return;
  const { count: triples, added, removed } = folded;
  const versions = added.length;
  let ones = 0;
  for (let version = 0; version < versions; version++) {
    ones += (added[version] - removed[version]) * (versions - version);
  }
  const runsInTriples = added.reduce((sum, count) => sum + count, 0);
  // How the triples will be ordered is not known yet, so this is a lower bound.
  const counts = { triples, versions, ones, runsInTriples, runsInVersions: 0 };
  const laidOut = layer === 'vpt' ? triples * versions : 0;
  const needs = bits.map((codec) => {
    const bytes = estimateMatrix(layer, codec, counts);
    const tooLong = laidOut > MAX_BITS && codec !== 'runs';
    return { bytes, fits: !tooLong && COPIES * bytes <= memory };
  });
  if (needs.some((need) => need.fits)) return;
  throw new VrdfError(
    'LIMIT',
    `${layer} for ${counted(versions, 'version')} of ${counted(triples, 'triple')} would take an estimated ` +
      `${formatBytes(Math.min(...needs.map((need) => need.bytes)))}, which does not fit in a third of the memory budget ` +
      `of ${formatBytes(memory)}. Use --ver-layer histories, or --bits runs.`,
  );
}
