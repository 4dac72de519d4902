import { CHOICES, type Settings } from '../../src/builder/options/choices.js';

/** The presets, and then one choice at a time against the default. */
export const VARIANTS: Settings[] = [
  ...CHOICES.preset.map((preset) => ({ preset })),
  { rdfcsaVariant: 'base' },
  { rdfcsaVariant: 'base', psiPeriod: 64 },
  { rdfcsaVariant: 'base', psiPeriod: 256 },
  { rdfcsaVariant: 'rrr' },
  { rdfLayer: 'k2' },
  { rdfLayer: 'hdt' },
  ...CHOICES.verLayer
    .flatMap((verLayer) => CHOICES.bits.map((bits) => ({ verLayer, bits })))
    .slice(1),
];

export function flagsOf(settings: Settings): string[] {
  const kebab = (name: string): string =>
    name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return Object.entries(settings).flatMap(([name, value]) => [`--${kebab(name)}`, String(value)]);
}
