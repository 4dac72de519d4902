/** From the options that a user gives to all that the encoders need. */
import type { RdfLayerOptions } from '../../../layers/rdf/registry.js';
import type { VerLayerOptions } from '../../../layers/ver/write.js';
import { MAX_PERIOD } from '../../../succinct/integers/gap-sequence.js';
import type { TrainingEffort } from '../../../succinct/phrases/train.js';
import { badOption, VrdfError } from '../../common/errors.js';
import { CHOICES, type Settings } from './choices.js';

export interface Encoding extends RdfLayerOptions, VerLayerOptions, TrainingEffort {
  readonly bucketSize: number;
  /** Whether buckets are doubled where long terms differ little, as revised texts do. */
  readonly widensBuckets: boolean;
  readonly indexesTerms: boolean;
  /** The size of the sample of the dictionary from which the phrases are learnt. */
  readonly sampleBytes: number;
}

const BALANCED: Encoding = {
  rdfLayer: 'rdfcsa',
  rdfcsaVariant: 'hybrid',
  psiPeriod: 16,
  wideLevels: 5,
  verLayers: CHOICES.verLayer,
  bits: ['plain'],
  compact: false,
  bucketSize: 8,
  widensBuckets: true,
  indexesTerms: false,
  sampleBytes: 2 ** 21,
  minUses: 3,
  prunings: 1,
  breadth: 1,
};

/** `docs/variants.md` has the measurements behind these. */
const PRESETS: Record<NonNullable<Settings['preset']>, Encoding> = {
  balanced: BALANCED,
  small: {
    ...BALANCED,
    rdfLayer: 'k2',
    rdfcsaVariant: 'base',
    psiPeriod: 64,
    bits: CHOICES.bits,
    compact: true,
    bucketSize: 64,
    widensBuckets: false,
    sampleBytes: 12 * 2 ** 20,
    minUses: 2,
    prunings: 3,
    breadth: 255,
  },
  fast: {
    ...BALANCED,
    rdfcsaVariant: 'plain',
    indexesTerms: true,
    bucketSize: 4,
    widensBuckets: false,
    sampleBytes: 2 ** 20,
  },
};

/** For an archive that is read once and dropped: quick to write and to read, whatever its size. */
export const THROWAWAY: Encoding = { ...PRESETS.fast, sampleBytes: 2 ** 12, prunings: 0 };

/** The given options in one order and one spelling, so that equal options give equal bytes. */
function checkSettings(options: Settings): Settings {
  const settings: Record<string, unknown> = { preset: 'balanced' };
  for (const [name, choices] of Object.entries<readonly unknown[]>(CHOICES)) {
    const value = options[name as keyof Settings];
    if (value === undefined) continue;
    if (!choices.includes(value)) throw badOption(name, value, choices.join(' or '));
    settings[name] = value;
  }
  const { psiPeriod } = options;
  if (psiPeriod === undefined) return settings;
  if (Number.isInteger(psiPeriod) && psiPeriod >= 1 && psiPeriod <= MAX_PERIOD) {
    return { ...settings, psiPeriod };
  }
  throw badOption('psiPeriod', psiPeriod, `a whole number from 1 to ${MAX_PERIOD}`);
}

export function resolveSettings(options: Settings): { settings: Settings; encoding: Encoding } {
  const settings = checkSettings(options);
  const { preset = 'balanced', verLayer, bits, ...rdfOptions } = settings;
  const defaults = PRESETS[preset];
  const encoding = {
    ...defaults,
    ...rdfOptions,
    verLayers: verLayer ? [verLayer] : defaults.verLayers,
    bits: bits ? [bits] : defaults.bits,
  } as Encoding;
  if (
    encoding.rdfLayer !== 'rdfcsa' &&
    (settings.rdfcsaVariant ?? settings.psiPeriod) !== undefined
  ) {
    const message = `--rdfcsa-variant and --psi-period apply only to rdfcsa, not to ${encoding.rdfLayer}. Add --rdf-layer rdfcsa.`;
    throw new VrdfError('BAD_OPTION', message);
  }
  return { settings, encoding };
}
