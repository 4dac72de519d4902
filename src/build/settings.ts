/** The options that shape an archive, and the presets that fill them in. */
import type { RdfLayerOptions } from '../../layers/rdf/registry.js';
import type { BitsName } from '../../succinct/bits/registry.js';
import type { TrainingEffort } from '../../succinct/phrases/train.js';

export interface Settings {
  readonly preset?: 'balanced' | undefined;
}

export interface Encoding extends RdfLayerOptions, TrainingEffort {
  readonly bucketSize: number;
  readonly sampleBytes: number;
  readonly bits: BitsName;
  readonly compact: boolean;
}

export function resolveSettings({ preset = 'balanced' }: Settings): {
  settings: Settings;
  encoding: Encoding;
} {
  return {
    settings: { preset },
    encoding: {
      rdfLayer: 'rdfcsa',
      rdfcsaVariant: 'hybrid',
      psiPeriod: 32,
      bits: 'plain',
      compact: false,
      bucketSize: 16,
      sampleBytes: 2 ** 21,
      minUses: 3,
      prunings: 1,
      breadth: 1,
    },
  };
}
