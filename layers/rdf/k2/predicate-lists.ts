/**
 * The SP and OP indexes: the predicates that each subject, or each object, is used with. Each
 * distinct list is stored once, a bitsequence marks where it starts, and the most used comes first.
 */
import { onesAt } from '../../../succinct/bits/bitsequence.js';
import { PlainBits, SMALL_DIRECTORY, writePlain } from '../../../succinct/bits/plain.js';
import { type ByteReader, type ByteWriter, check } from '../../../succinct/buffers/bytes.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import { ListInterner, rankByUse } from '../../../succinct/buffers/list-interner.js';
import { Dac, writeDac } from '../../../succinct/integers/dac.js';
import { PackedInts, writePackedInts } from '../../../succinct/integers/packed-ints.js';

/** Term i has the `predicates` from `starts[i]` to `starts[i + 1]`, ascending, with repeats. */
export function writePredicateLists(
  out: ByteWriter,
  starts: Int32Array,
  predicates: Int32Array,
): void {
  const lists = new ListInterner();
  const list = new IntList();
  const numbers = new Int32Array(starts.length - 1);
  for (let term = 0; term < numbers.length; term++) {
    list.length = 0;
    for (let i = starts[term]; i < starts[term + 1]; i++) {
      if (i === starts[term] || predicates[i] !== predicates[i - 1]) list.push(predicates[i]);
    }
    numbers[term] = lists.intern(list.items, 0, list.length);
  }
  const ranked = rankByUse(lists.view(), numbers);
  writeDac(out, numbers);
  writePlain(out, onesAt(ranked.starts.subarray(0, -1), ranked.items.length), SMALL_DIRECTORY);
  writePackedInts(out, ranked.items);
}

export class PredicateLists {
  private readonly numbers: Dac;
  private readonly starts: PlainBits;
  private readonly predicates: PackedInts;

  constructor(from: ByteReader, terms: number) {
    this.numbers = new Dac(from);
    this.starts = new PlainBits(from);
    this.predicates = new PackedInts(from);
    const whole = this.numbers.length === terms && this.starts.length === this.predicates.length;
    check(whole, 'lists of predicates are missing');
  }

  of(term: number): number[] {
    const start = this.starts.select(this.numbers.get(term));
    const end = Math.min(this.starts.length, this.starts.nextOne(start + 1));
    const list: number[] = [];
    for (let i = Math.max(0, start); i < end; i++) list.push(this.predicates.get(i));
    return list;
  }
}
