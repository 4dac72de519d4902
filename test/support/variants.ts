import fc from 'fast-check';
import { CHOICES } from '../../src/builder/options/choices.js';

export const settingsArbitrary = fc.record(
  Object.fromEntries(
    ['preset', 'rdfLayer', 'verLayer', 'bits'].map((name) => [
      name,
      fc.constantFrom(...CHOICES[name]),
    ]),
  ),
  { requiredKeys: [] },
);

/** Every rdf-layer with every ver-layer; the bitsequences take turns. */
export const LAYER_PAIRS = CHOICES.rdfLayer
  .flatMap((rdfLayer) => CHOICES.verLayer.map((verLayer) => ({ rdfLayer, verLayer })))
  .map((layers, i) => ({ ...layers, bits: CHOICES.bits[i % CHOICES.bits.length] }));
