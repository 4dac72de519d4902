/**
 * The allowed values of the build options. They have their own file so that the command line can list them
 * without loading the builder.
 */
import type { RdfcsaVariant } from '../../../layers/rdf/rdfcsa/write.js';
import type { RdfLayerName } from '../../../layers/rdf/registry.js';
import type { VerLayerName } from '../../../layers/ver/registry.js';
import type { BitsName } from '../../../succinct/bits/registry.js';

export const CHOICES = {
  preset: ['small', 'balanced', 'fast'],
  rdfLayer: ['rdfcsa', 'k2', 'hdt'] satisfies RdfLayerName[],
  verLayer: ['histories', 'tpv', 'vpt'] satisfies VerLayerName[],
  bits: ['plain', 'rrr', 'sparse', 'delta', 'runs'] satisfies BitsName[],
  rdfcsaVariant: ['base', 'hybrid', 'rrr', 'plain'] satisfies RdfcsaVariant[],
} as const;

type Choices = typeof CHOICES;

/** The options that shape an archive. The archive records them, so that `append` and `merge` keep its shape. */
export type Settings = { readonly [Name in keyof Choices]?: Choices[Name][number] | undefined } & {
  /** How many values of RDFCSA's gap-coded Ψ share a sample. */
  readonly psiPeriod?: number | undefined;
};
