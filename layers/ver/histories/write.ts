import { onesAtChanges } from '../../../succinct/bits/bitsequence.js';
import { type BitsName, writeBits } from '../../../succinct/bits/registry.js';
import type { ByteWriter } from '../../../succinct/bytes.js';
import { writeDac } from '../../../succinct/dac.js';
import { IntList } from '../../../succinct/int-list.js';
import { rankByUse } from '../../../succinct/list-interner.js';
import { writePackedInts } from '../../../succinct/packed-ints.js';
import type { TripleHistories } from '../ver-layer.js';

/** `compact` gives common histories shorter numbers, at the price of a rank for the others. */
export function writeHistories(
  out: ByteWriter,
  { turns, numbers }: TripleHistories,
  bits: BitsName,
  compact: boolean,
): void {
  const runMarks = onesAtChanges(numbers);
  const runNumbers = new IntList();
  runMarks.forEachRun((id) => runNumbers.push(numbers[id]));
  const ranked = rankByUse(turns, runNumbers.view());
  writeBits(out, bits, runMarks);
  writeDac(out, runNumbers.view(), compact ? undefined : 1);
  writePackedInts(out, ranked.starts);
  writePackedInts(out, ranked.items);
}
