import { onesAtChanges } from '../../../succinct/bits/bitsequence.js';
import { type BitsName, writeBits } from '../../../succinct/bits/registry.js';
import type { ByteWriter } from '../../../succinct/buffers/bytes.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import { rankByUse } from '../../../succinct/buffers/list-interner.js';
import { writeDac } from '../../../succinct/integers/dac.js';
import { writePackedInts } from '../../../succinct/integers/packed-ints.js';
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
