import { onesAt, onesAtChanges } from '../../../succinct/bits/bitsequence.js';
import { type BitsName, writeBits } from '../../../succinct/bits/registry.js';
import type { ByteWriter } from '../../../succinct/buffers/bytes.js';
import { writeGapSequence } from '../../../succinct/integers/gap-sequence.js';
import { writeGroupStarts } from '../../../succinct/integers/group-starts.js';
import { writePackedInts } from '../../../succinct/integers/packed-ints.js';
import { gather, groupStarts, sortedOrder } from '../../../succinct/sorting/counting-sort.js';
import type { TripleColumns } from '../rdf-layer.js';
import type { PsiCodec } from './rdfcsa.js';

/** The paper's three variants, and one with no gaps. `outer` is for Ψ in the zones S and O. */
const VARIANTS = {
  base: { marks: 'plain', outer: 'gaps', inner: 'gaps' },
  hybrid: { marks: 'plain', outer: 'plain', inner: 'gaps' },
  rrr: { marks: 'rrr', outer: 'gaps', inner: 'gaps' },
  plain: { marks: 'plain', outer: 'plain', inner: 'plain' },
} satisfies Record<string, { marks: BitsName; outer: PsiCodec; inner: PsiCodec }>;

export type RdfcsaVariant = keyof typeof VARIANTS;

export interface RdfcsaOptions {
  readonly rdfcsaVariant: RdfcsaVariant;
  readonly psiPeriod: number;
}

/**
 * No suffix sorting is needed. A stable sort of zone S by object gives zone O, and a stable sort of zone O
 * by predicate gives zone P. Each Ψ reuses the memory of a column that is no longer needed.
 */
export function writeRdfcsa(
  out: ByteWriter,
  { counts, subjects, predicates, objects }: TripleColumns,
  options: RdfcsaOptions,
): undefined {
  const { marks, outer, inner } = VARIANTS[options.rdfcsaVariant];
  const writePsi = (codec: PsiCodec, psi: Int32Array): void => {
    out.text(codec);
    if (codec === 'plain') writePackedInts(out, psi);
    else writeGapSequence(out, psi, options.psiPeriod);
  };
  const objectStarts = groupStarts(objects, counts.objects);
  const predicateStarts = groupStarts(predicates, counts.predicates);
  writeBits(out, marks, onesAtChanges(subjects));
  writeBits(out, marks, onesAt(objectStarts.subarray(0, -1), counts.triples));
  writeGroupStarts(out, predicateStarts);

  const psiO = sortedOrder(objects, objectStarts, subjects);
  writePsi(outer, psiO);
  const psiP = sortedOrder(gather(predicates, psiO, objects), predicateStarts, predicates);
  writePsi(inner, psiP);
  const psiS = objects;
  for (let row = 0; row < psiP.length; row++) psiS[psiO[psiP[row]]] = row;
  writePsi(outer, psiS);
}
