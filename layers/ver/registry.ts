/**
 * The ver-layers by name. The writers are in a separate file, because one of them may be loaded only in
 * workers.
 */

import { type ByteReader, codecNamed } from '../../succinct/buffers/bytes.js';
import { Histories } from './histories/histories.js';
import { Tpv } from './tpv/tpv.js';
import type { VerLayer, VersionCounts } from './ver-layer.js';
import { Vpt } from './vpt/vpt.js';

const READERS = {
  histories: Histories,
  tpv: Tpv,
  vpt: Vpt,
} satisfies Record<string, new (from: ByteReader, counts: VersionCounts) => VerLayer>;

export type VerLayerName = keyof typeof READERS;

export function readVerLayer(name: string, from: ByteReader, counts: VersionCounts): VerLayer {
  return new (codecNamed(READERS, name))(from, counts);
}
