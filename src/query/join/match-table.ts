/** All the matches of an atom in memory, sorted by some of its places: a trie, laid out as columns. */

import { Block } from '../../../layers/block.js';
import { PLACES, type Place } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import { gather } from '../../../succinct/sorting/counting-sort.js';
import { orderOfRows } from '../../../succinct/sorting/radix-sort.js';
import { Selection } from '../selection.js';
import { type Atom, filterOf, readKeys } from './atom.js';
import type { Run } from './step.js';

/** Includes the temporary memory for sorting. */
export const TABLE_BYTES_PER_ROW = 40;
/**
 * The first sorted place gets a direct index of starts if its range of keys is at most this many times the
 * rows.
 */
const KEYS_PER_ROW = 16;

export class MatchTable {
  readonly length: number;
  /** By place; empty where the atom has no variable. */
  readonly columns: readonly Int32Array[];
  /** Empty unless the atom has a set of versions. */
  readonly sets: Int32Array;
  /** The rows that `seek` found. */
  start = 0;
  end = 0;
  private starts: Int32Array | null | undefined = undefined;

  constructor(
    run: Run,
    atom: Atom,
    private readonly order: readonly Place[],
  ) {
    const block = new Block();
    const selection = new Selection(run.store, atom.pattern, filterOf(run.store, atom));
    const places = PLACES.reduce<number>(
      (mask, place) => (atom.registers[place] === NONE ? mask : mask | (1 << place)),
      0,
    );
    const sources = [...block.columns, block.ids];
    const isKept = (i: number): boolean =>
      i < PLACES.length ? atom.registers[i] !== NONE : atom.version === NONE;
    const lists = sources.map((_, i) => new IntList(isKept(i) ? (selection.candidates ?? 0) : 0));
    let length = 0;
    for (; readKeys(run, atom, selection, block, places); length += block.length) {
      run.spend(TABLE_BYTES_PER_ROW * block.length, 'the matches of a pattern');
      lists.forEach((list, i) => isKept(i) && list.append(sources[i], block.length));
    }
    const rows = orderOfRows(order.map((place) => lists[place].view()));
    const sorted = lists.map((list) =>
      rows && list.length > 0 ? gather(list.items, rows) : list.view(),
    );
    this.length = length;
    this.columns = sorted.slice(0, PLACES.length);
    this.sets = sorted[PLACES.length];
  }

  /** Finds the rows that match `wanted` in all sorted places. `wanted` holds a key for each place. */
  seek(wanted: Int32Array): void {
    const { order, columns } = this;
    let [start, end] = [0, this.length];
    if (this.starts === undefined) this.starts = this.listStarts();
    for (let i = 0; i < order.length && start < end; i++) {
      const column = columns[order[i]];
      const key = wanted[order[i]];
      if (i === 0 && this.starts) {
        const at = key - column[0];
        const isInside = at >= 0 && at + 1 < this.starts.length;
        start = isInside ? this.starts[at] : 0;
        end = isInside ? this.starts[at + 1] : 0;
      } else {
        start = lowerBound(column, start, end, key);
        end = gallop(column, start, end, key + 1);
      }
    }
    this.start = start;
    this.end = end;
  }

  private listStarts(): Int32Array | null {
    const column = this.columns[this.order[0]];
    const span = column?.length > 0 ? column[column.length - 1] - column[0] + 1 : 0;
    if (span === 0 || span > KEYS_PER_ROW * column.length) return null;
    const starts = new Int32Array(span + 1);
    for (let row = 0; row < column.length; row++) starts[column[row] - column[0] + 1]++;
    for (let at = 1; at <= span; at++) starts[at] += starts[at - 1];
    return starts;
  }
}

function lowerBound(column: Int32Array, start: number, end: number, key: number): number {
  let low = start;
  for (let high = end; low < high; ) {
    const middle = (low + high) >> 1;
    if (column[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first row from `start` on whose key is at least `key`, in time O(log of the distance to it). */
export function gallop(column: Int32Array, start: number, end: number, key: number): number {
  let low = start;
  let step = 1;
  for (; low + step <= end && column[low + step - 1] < key; step *= 2) low += step;
  return lowerBound(column, low, Math.min(end, low + step - 1), key);
}
