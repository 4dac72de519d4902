/**
 * Sets of versions, each kept once and known by its number, so that a row carries one in a register.
 * A set is stored as its turns: first, end, first, end... An archive has few distinct histories, so most
 * operations repeat, and their results are cached.
 */

import { Block } from '../../../layers/block.js';
import { TurnLists } from '../../../layers/ver/ver-layer.js';
import { check } from '../../../succinct/buffers/bytes.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import { ListInterner } from '../../../succinct/buffers/list-interner.js';
import { MAX_VERSIONS } from '../../format/version-table.js';
import type { VersionRange } from '../ranges.js';
import type { Store } from '../store.js';

export const NO_VERSION = 0;
export const ALL_VERSIONS = 1;

/**
 * Truth tables. Bit 2a + b says whether to keep a version, where a is 1 if it is in the first set, and b is
 * 1 if it is in the second.
 */
const [BOTH, ONLY_FIRST, EITHER] = [0b1000, 0b0100, 0b1110];
const MEMO_SLOTS = 1 << 14;
const BYTES_PER_SET = 24;
/** Histories with higher numbers than this are rare, and are read each time. */
const KNOWN_HISTORIES = 1 << 17;

export class VersionSets {
  protected readonly lists = new ListInterner();
  protected readonly scratch = new IntList();
  private readonly turns = new TurnLists();
  /** Four integers to a slot: two sets, a truth table and the result. */
  private memo: Int32Array | undefined = undefined;
  private byHistory: Int32Array | undefined = undefined;
  private single: Block | undefined = undefined;

  constructor(
    protected readonly store: Store,
    private readonly spend: (bytes: number) => void,
  ) {
    this.lists.intern(this.scratch.items, 0, 0);
    this.lists.intern(Int32Array.of(0, store.versions.count), 0, 2);
  }

  /** Replaces the block's `ids` by the sets of versions in which they hold. */
  replaceIds(block: Block): void {
    const { ver } = this.store;
    const { ids, length } = block;
    if (!ver.numbersOf) {
      ver.readTurns(block, this.turns);
      for (let row = 0; row < length; row++) ids[row] = this.ofTurns(row);
      return;
    }
    const numbers = ver.numbersOf(block);
    const known = (this.byHistory ??= new Int32Array(KNOWN_HISTORIES));
    const single = (this.single ??= new Block());
    single.length = 1;
    for (let row = 0; row < length; row++) {
      const history = numbers[row];
      if (history < KNOWN_HISTORIES && known[history] !== NO_VERSION) ids[row] = known[history];
      else {
        single.ids[0] = ids[row];
        ver.readTurns(single, this.turns);
        ids[row] = known[history] = this.ofTurns(0);
      }
    }
  }

  intersect(a: number, b: number): number {
    if (a === b || b === ALL_VERSIONS) return a;
    if (a === NO_VERSION || b === NO_VERSION) return NO_VERSION;
    return a === ALL_VERSIONS ? b : this.combine(a, b, BOTH);
  }

  unite(a: number, b: number): number {
    if (a === b || b === NO_VERSION) return a;
    return a === NO_VERSION ? b : this.combine(a, b, EITHER);
  }

  subtract(a: number, b: number): number {
    if (a === b || b === ALL_VERSIONS) return NO_VERSION;
    return b === NO_VERSION ? a : this.combine(a, b, ONLY_FIRST);
  }

  /** Returns a view, whose content never changes. */
  turnsOf(set: number): Int32Array {
    const { items, starts } = this.lists;
    return items.items.subarray(starts.items[set], starts.items[set + 1]);
  }

  rangesOf(set: number): VersionRange[] {
    const turns = this.turnsOf(set);
    const ranges: VersionRange[] = [];
    for (let at = 0; at < turns.length; at += 2) ranges.push([turns[at], turns[at + 1] - 1]);
    return ranges;
  }

  private ofTurns(row: number): number {
    const { scratch } = this;
    const { turns, starts } = this.turns;
    const { count } = this.store.versions;
    scratch.length = 0;
    for (
      let at = starts.items[row], last = -1;
      at < starts.items[row + 1];
      last = turns.items[at++]
    ) {
      check(turns.items[at] > last && turns.items[at] < count, 'a history is out of order');
      scratch.push(turns.items[at]);
    }
    if (scratch.length % 2 === 1) scratch.push(count);
    return this.intern();
  }

  protected combine(a: number, b: number, table: number): number {
    const memo = (this.memo ??= new Int32Array(4 * MEMO_SLOTS));
    const slot =
      4 *
      ((Math.imul(Math.imul(a, 0x9e3779b1) + 16 * b + table, 0x85ebca6b) >>> 16) &
        (MEMO_SLOTS - 1));
    if (memo[slot] !== a || memo[slot + 1] !== b || memo[slot + 2] !== table) {
      memo[slot + 3] = this.compute(a, b, table);
      memo[slot] = a;
      memo[slot + 1] = b;
      memo[slot + 2] = table;
    }
    return memo[slot + 3];
  }

  protected compute(a: number, b: number, table: number): number {
    const { scratch } = this;
    const { items } = this.lists.items;
    const starts = this.lists.starts.items;
    scratch.length = 0;
    for (let i = starts[a], j = starts[b], inside = 0; i < starts[a + 1] || j < starts[b + 1]; ) {
      const first = i < starts[a + 1] ? items[i] : MAX_VERSIONS + 1;
      const second = j < starts[b + 1] ? items[j] : MAX_VERSIONS + 1;
      if (first <= second) [i, inside] = [i + 1, inside ^ 2];
      if (second <= first) [j, inside] = [j + 1, inside ^ 1];
      if (((table >> inside) & 1) !== (scratch.length & 1)) scratch.push(Math.min(first, second));
    }
    return this.intern();
  }

  protected intern(): number {
    const { lists, scratch } = this;
    const { size } = lists;
    const set = lists.intern(scratch.items, 0, scratch.length);
    if (set === size) this.spend(BYTES_PER_SET + 6 * scratch.length);
    return set;
  }
}
