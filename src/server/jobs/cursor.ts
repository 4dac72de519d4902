/**
 * A place among the rows of a download. Any thread can start at any row, but must count the rows before it.
 * So each thread keeps its last few cursors, and counts on from the nearest.
 */

import { Block } from '../../../layers/block.js';
import type { VersionTest } from '../../../layers/ver/ver-layer.js';
import { ALL_TRIPLES } from '../../query/id-pattern.js';
import { Selection } from '../../query/selection.js';
import type { Store } from '../../query/store.js';

const KEPT_CURSORS = 32;

export class Cursor {
  readonly block = new Block();
  /** The next row: its index in the block, and among all the rows. */
  row = 0;
  offset = 0;

  constructor(
    readonly key: string,
    private readonly selection: Selection,
  ) {}

  /** Refills the block if it is used up. */
  hasRow(): boolean {
    if (this.row < this.block.length) return true;
    this.row = 0;
    if (this.selection.next(this.block)) return true;
    this.block.length = 0;
    return false;
  }

  /** Call `hasRow` between two skips. */
  skip(count: number): void {
    const beyond = this.row + count - this.block.length;
    if (beyond > 0) this.selection.page({ offset: beyond });
    this.row += count;
    this.offset += count;
  }
}

/** The least recently used first. */
const kept = new WeakMap<Store, Cursor[]>();

/** Hand the cursor back with `keepCursor` if it has more rows. */
export function takeCursor(store: Store, test: VersionTest, offset: number): Cursor {
  const key = JSON.stringify(test);
  const cursors = kept.get(store) ?? [];
  const nearest = cursors
    .filter((own) => own.key === key && own.offset <= offset)
    .sort((a, b) => b.offset - a.offset)
    .at(0);
  if (nearest) cursors.splice(cursors.indexOf(nearest), 1);
  const cursor =
    nearest ?? new Cursor(key, new Selection(store, ALL_TRIPLES, store.ver.filter(test)));
  cursor.skip(offset - cursor.offset);
  return cursor;
}

export function keepCursor(store: Store, cursor: Cursor): void {
  kept.set(store, [...(kept.get(store) ?? []), cursor].slice(-KEPT_CURSORS));
}
