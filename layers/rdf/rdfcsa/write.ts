import { onesAt, onesAtChanges } from '../../../succinct/bits/bitsequence.js';
import { type BitsName, writeBits } from '../../../succinct/bits/registry.js';
import type { ByteWriter } from '../../../succinct/bytes.js';
import { gather, groupStarts, sortedOrder } from '../../../succinct/counting-sort.js';
import { writeGapSequence } from '../../../succinct/gap-sequence.js';
import { writeGroupStarts } from '../../../succinct/group-starts.js';
import { writePackedInts } from '../../../succinct/packed-ints.js';
import type { TripleColumns } from '../rdf-layer.js';
import type { PsiCodec } from './rdfcsa.js';

/** The paper's variants. `outer` is the codec of Ψ in the zones S and O; P's is always gaps. */
const VARIANTS = {
  base: { marks: 'plain', outer: 'gaps' },
  hybrid: { marks: 'plain', outer: 'plain' },
} satisfies Record<string, { marks: BitsName; outer: PsiCodec }>;

export type RdfcsaVariant = keyof typeof VARIANTS;

export interface RdfcsaOptions {
  readonly rdfcsaVariant: RdfcsaVariant;
  readonly psiPeriod: number;
}

/**
 * No suffixes are sorted: a stable sort of zone S by object is zone O, and one of that by predicate
 * is zone P. Each Ψ takes the place of a column that is no longer needed.
 */
export function writeRdfcsa(
  out: ByteWriter,
  { counts, subjects, predicates, objects }: TripleColumns,
  options: RdfcsaOptions,
): undefined {
  const { marks, outer } = VARIANTS[options.rdfcsaVariant];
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
  writePsi('gaps', psiP);
  const psiS = objects;
  for (let row = 0; row < psiP.length; row++) psiS[psiO[psiP[row]]] = row;
  writePsi(outer, psiS);
}
