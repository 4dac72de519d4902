/** A second tier while it grows, and how it is saved. */

import { onesAt } from '../../succinct/bits/bitsequence.js';
import { writeBits } from '../../succinct/bits/registry.js';
import { ByteList } from '../../succinct/buffers/byte-list.js';
import type { ByteWriter } from '../../succinct/buffers/bytes.js';
import { IntList } from '../../succinct/buffers/int-list.js';
import { ListInterner } from '../../succinct/buffers/list-interner.js';
import { writeOffsets } from '../../succinct/integers/offsets.js';
import { type PackedInts, writePackedInts } from '../../succinct/integers/packed-ints.js';
import { orderOfRows } from '../../succinct/sorting/radix-sort.js';
import { BLOCK_ROWS, Block } from '../block.js';
import { PLACES } from '../dictionary/dictionary.js';
import { writeHistories } from '../ver/histories/write.js';
import { EVERY_TRIPLE, TurnLists } from '../ver/ver-layer.js';
import { ORDERS } from './new-triples.js';
import type { FirstTier, Tier } from './tier.js';

export class TierDraft {
  /** For each place of a quad: the keys of the new IDs, and the column of the new triples. */
  readonly keys = PLACES.map(() => new IntList());
  readonly columns = PLACES.map(() => new IntList());
  private readonly text = new ByteList();
  private readonly starts = [0];
  /** For each term given to `addTerm`, how many terms of the earlier tier sort before it. */
  private readonly ranks = new IntList();
  private readonly histories = new ListInterner();
  /** The history numbers of the changed triples, by tripleID, and of the new triples, in order. */
  private readonly changed = new Map<number, number>();
  private readonly numbers = new IntList();

  /** The draft starts with the contents of the `earlier` tier. */
  constructor(
    private readonly first: FirstTier,
    private readonly earlier: Tier | undefined,
  ) {
    if (!earlier) return;
    const { terms, ids, triples } = earlier;
    this.text.append(terms.bytesOf(0, terms.length));
    for (let index = 1; index <= terms.length; index++) this.starts.push(terms.starts.get(index));
    for (const place of PLACES) {
      unpack(ids[place].keys, this.keys[place]);
      unpack(triples.columns[place], this.columns[place]);
    }
    this.takeHistories(earlier);
  }

  /** The number of triples whose histories are in this tier. */
  get size(): number {
    return this.changed.size + this.numbers.length;
  }

  get termBytes(): number {
    return this.text.length;
  }

  /** Adds a term and returns its index in the tier. Terms must be added in sorted order. */
  addTerm(term: Uint8Array): number {
    this.ranks.push(this.earlier?.terms.rankOf(term) ?? 0);
    this.text.append(term);
    return this.starts.push(this.text.length) - 2;
  }

  /** A new triple must take the next tripleID. The caller then adds its IDs to `columns`. */
  setHistory(id: number, turns: Int32Array, start: number, end: number): void {
    const number = this.histories.intern(turns, start, end);
    const row = id - this.first.triples;
    if (row < 0) this.changed.set(id, number);
    else if (row < this.numbers.length) this.numbers.items[row] = number;
    else this.numbers.push(number);
  }

  write(out: ByteWriter, versions: number): void {
    out.uint(this.first.versions);
    out.uint(this.first.triples);
    writeOffsets(out, this.starts);
    writePackedInts(out, this.orderOfTerms());
    const words = new Int32Array(Math.ceil(this.text.length / 4));
    new Uint8Array(words.buffer).set(this.text.view());
    out.array(words);
    for (const keys of this.keys) {
      writePackedInts(out, keys.view());
      writeOrder(out, [keys.view()]);
    }
    const columns = this.columns.map((column) => column.view());
    for (const column of columns) writePackedInts(out, column);
    for (const places of ORDERS) {
      writeOrder(
        out,
        places.map((place) => columns[place]),
      );
    }
    const changed = Int32Array.from(this.changed.keys()).sort();
    writeBits(out, 'plain', onesAt(changed, this.first.triples));
    const numbers = new Int32Array(this.size);
    numbers.set(changed.map((id) => this.changed.get(id) as number));
    numbers.set(this.numbers.view(), changed.length);
    writeHistories(out, { versions, turns: this.histories.view(), numbers }, 'plain', false);
  }

  private takeHistories({ changed, histories, triples, first }: Tier): void {
    const [block, lists] = [new Block(), new TurnLists()];
    for (let slot = 0, slots = changed.ones + triples.length; slot < slots; ) {
      slot = EVERY_TRIPLE.collect(slot, slots, block, BLOCK_ROWS);
      histories.readTurns(block, lists);
      for (let row = 0; row < block.length; row++) {
        const own = block.ids[row];
        const id = own < changed.ones ? changed.select(own) : own - changed.ones + first.triples;
        this.setHistory(
          id,
          lists.turns.items,
          lists.starts.items[row],
          lists.starts.items[row + 1],
        );
      }
    }
  }

  private orderOfTerms(): Int32Array {
    const before = this.earlier?.terms.length ?? 0;
    const order = new IntList();
    for (let rank = 0, added = 0; rank <= before; rank++) {
      while (added < this.ranks.length && this.ranks.items[added] === rank) {
        order.push(before + added++);
      }
      if (this.earlier && rank < before) order.push(this.earlier.terms.order.get(rank));
    }
    return order.view();
  }
}

function unpack(packed: PackedInts, list: IntList): void {
  list.items = new Int32Array(packed.length);
  list.length = packed.length;
  packed.read(0, packed.length, list.items);
}

function writeOrder(out: ByteWriter, columns: readonly Int32Array[]): void {
  writePackedInts(out, orderOfRows(columns) ?? columns[0].map((_, row) => row));
}
