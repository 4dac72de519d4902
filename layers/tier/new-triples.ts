/**
 * The second tier's triples: four columns of IDs, and four orders of their rows. A pattern takes the
 * order that starts with most of its terms, bisects that, and tests the rest row by row.
 */

import { type ByteReader, check } from '../../succinct/buffers/bytes.js';
import { bisect } from '../../succinct/integers/int-sequence.js';
import { PackedInts } from '../../succinct/integers/packed-ints.js';
import type { Block } from '../block.js';
import { GRAPH, OBJECT, PLACES, type Place, PREDICATE, SUBJECT } from '../dictionary/dictionary.js';
import { NONE } from '../dictionary/layout.js';
import type { Matches, Scan } from '../rdf/rdf-layer.js';

/** The places by which each order is sorted. */
export const ORDERS: readonly (readonly Place[])[] = [
  [SUBJECT, PREDICATE, OBJECT],
  [PREDICATE, OBJECT],
  [OBJECT],
  [GRAPH],
];

export class NewTriples {
  readonly length: number;
  readonly columns: readonly PackedInts[];
  private readonly orders: readonly PackedInts[];
  /** `sorted[order][depth]` is the column that the order sorts by at that depth, read in that order. */
  private readonly sorted: readonly (readonly { get(rank: number): number }[])[];
  private readonly wanted = new Int32Array(PLACES.length);

  /** `firstId` is the tripleID of the first row. */
  constructor(
    from: ByteReader,
    readonly firstId: number,
  ) {
    const columns = PLACES.map(() => new PackedInts(from));
    this.orders = ORDERS.map(() => new PackedInts(from));
    this.columns = columns;
    this.length = columns[0].length;
    this.sorted = this.orders.map((order, i) =>
      ORDERS[i].map((place) => ({ get: (rank: number) => columns[place].get(order.get(rank)) })),
    );
    check(
      [...columns, ...this.orders].every(({ length }) => length === this.length),
      'its new triples differ in length',
    );
  }

  /** A negative ID is a wildcard. Undefined if nothing matches. */
  match(subject: number, predicate: number, object: number, graph: number): Matches | undefined {
    const { wanted, firstId, complete } = this;
    if (this.length === 0) return undefined;
    if ((subject & predicate & object & graph) < 0) {
      return { contiguous: true, start: firstId, end: firstId + this.length, complete };
    }
    wanted[SUBJECT] = subject;
    wanted[PREDICATE] = predicate;
    wanted[OBJECT] = object;
    wanted[GRAPH] = graph;
    const order = subject >= 0 ? 0 : predicate >= 0 ? 1 : object >= 0 ? 2 : 3;
    const places = ORDERS[order];
    let start = 0;
    let end = this.length;
    for (let depth = 0; depth < places.length && wanted[places[depth]] >= 0; depth++) {
      const column = this.sorted[order][depth];
      const id = wanted[places[depth]];
      start = bisect(column, start, end, id);
      if (start === end || column.get(start) !== id) return undefined;
      end = bisect(column, start + 1, end, id + 1);
      wanted[places[depth]] = NONE;
    }
    return new OrderScan(this, this.orders[order], start, end, [
      wanted[0],
      wanted[1],
      wanted[2],
      wanted[3],
    ]);
  }

  readonly complete = ({ ids, columns, length }: Block): void => {
    for (let place = 0; place < PLACES.length; place++) {
      const [from, to] = [this.columns[place], columns[place]];
      for (let row = 0; row < length; row++) to[row] = from.get(ids[row] - this.firstId);
    }
  };
}

class OrderScan implements Scan {
  readonly contiguous = false;
  readonly size: number | undefined;

  /** `wanted` holds, for each place, the ID that each row of the range must still be tested for. */
  constructor(
    private readonly triples: NewTriples,
    private readonly order: PackedInts,
    private rank: number,
    private readonly end: number,
    private readonly wanted: readonly number[],
  ) {
    this.size = (wanted[0] & wanted[1] & wanted[2] & wanted[3]) < 0 ? end - rank : undefined;
  }

  advance(block: Block, limit: number): void {
    const { triples, wanted } = this;
    for (block.length = 0; this.rank < this.end && block.length < limit; this.rank++) {
      const row = this.order.get(this.rank);
      check(row < triples.length, 'an order names an unknown triple');
      let place = this.size === undefined ? 0 : PLACES.length;
      while (
        place < PLACES.length &&
        (wanted[place] < 0 || triples.columns[place].get(row) === wanted[place])
      ) {
        place++;
      }
      if (place === PLACES.length) block.ids[block.length++] = triples.firstId + row;
    }
  }

  complete(block: Block): void {
    this.triples.complete(block);
  }
}
