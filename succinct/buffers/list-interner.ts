import { IntList } from './int-list.js';

/**
 * Numbers distinct lists of integers in order of first sight, and counts their uses. It lives in
 * typed arrays, so neither the heap limit nor a Map's 2^24 keys bound it.
 */
export class ListInterner {
  /** List i is `items` from `starts[i]` to `starts[i + 1]`. */
  readonly items = new IntList();
  readonly starts = new IntList();
  readonly uses = new IntList();
  /** Open addressing; a slot holds a list's number + 1. */
  private slots = new Int32Array(64);

  constructor() {
    this.starts.push(0);
  }

  get size(): number {
    return this.uses.length;
  }

  intern(source: Int32Array, start: number, end: number): number {
    const slot = this.slotOf(source, start, end);
    if (this.slots[slot] !== 0) {
      this.uses.items[this.slots[slot] - 1]++;
      return this.slots[slot] - 1;
    }
    for (let i = start; i < end; i++) this.items.push(source[i]);
    this.starts.push(this.items.length);
    this.uses.push(1);
    this.slots[slot] = this.size;
    if (this.size * 3 > (this.slots.length - 1) * 2) this.grow();
    return this.size - 1;
  }

  /** Returns the number of the list, or -1 if it has not been interned. */
  find(source: Int32Array, start: number, end: number): number {
    return this.slots[this.slotOf(source, start, end)] - 1;
  }

  /** Returns a view that is valid until the next list is added. */
  view(): IntLists {
    return { items: this.items.view(), starts: this.starts.view() };
  }

  /** Returns the slot that holds the list, or the free slot where it belongs. */
  private slotOf(source: Int32Array, start: number, end: number): number {
    const { slots } = this;
    let slot = hashOf(source, start, end) & (slots.length - 1);
    while (slots[slot] !== 0 && !this.equals(slots[slot] - 1, source, start, end)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private equals(list: number, source: Int32Array, start: number, end: number): boolean {
    const stored = this.starts.items[list];
    if (this.starts.items[list + 1] - stored !== end - start) return false;
    const { items } = this.items;
    for (let i = 0; i < end - start; i++) if (items[stored + i] !== source[start + i]) return false;
    return true;
  }

  private grow(): void {
    const slots = new Int32Array(this.slots.length * 2);
    const mask = slots.length - 1;
    const starts = this.starts.items;
    for (let list = 0; list < this.size; list++) {
      let slot = hashOf(this.items.items, starts[list], starts[list + 1]) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = list + 1;
    }
    this.slots = slots;
  }
}

function hashOf(source: Int32Array, start: number, end: number): number {
  let hash = end - start;
  for (let i = start; i < end; i++) {
    hash = Math.imul(hash ^ source[i], 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    hash ^= hash >>> 13;
  }
  return hash;
}

export interface IntLists {
  readonly items: Int32Array;
  /** Where each list starts. A last entry marks the end of the last list. */
  readonly starts: Int32Array;
}

/**
 * Renumbers the lists so that the most used come first, with ties in order of first use. `numbers` holds
 * one list number for each use, and is updated to match. The result does not depend on how the lists were
 * numbered before.
 */
export function rankByUse(lists: IntLists, numbers: Int32Array): IntLists {
  const uses = new Int32Array(lists.starts.length - 1);
  const seen = new IntList(uses.length);
  let most = 0;
  for (let i = 0; i < numbers.length; i++) {
    if (uses[numbers[i]]++ === 0) seen.push(numbers[i]);
    most = Math.max(most, uses[numbers[i]]);
  }
  const nextRank = new Int32Array(most + 2);
  for (const list of seen.view()) nextRank[most - uses[list] + 1]++;
  for (let i = 1; i < nextRank.length; i++) nextRank[i] += nextRank[i - 1];
  const ranks = uses;
  const starts = new Int32Array(seen.length + 1);
  for (const list of seen.view()) {
    ranks[list] = nextRank[most - uses[list]]++;
    starts[ranks[list] + 1] = lists.starts[list + 1] - lists.starts[list];
  }
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  const items = new Int32Array(starts[seen.length]);
  for (const list of seen.view()) {
    let to = starts[ranks[list]];
    for (let i = lists.starts[list]; i < lists.starts[list + 1]; i++) items[to++] = lists.items[i];
  }
  for (let i = 0; i < numbers.length; i++) numbers[i] = ranks[numbers[i]];
  return { items, starts };
}
