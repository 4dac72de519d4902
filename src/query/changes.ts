/** The versions at which the matches of a pattern change. */
import type { Block } from '../../layers/block.js';
import { EVERY_TRIPLE, TurnLists } from '../../layers/ver/ver-layer.js';
import type { IdPattern } from './id-pattern.js';
import { Selection } from './selection.js';
import type { Store } from './store.js';

export interface Change {
  /**
   * The index of a version whose answer differs from that of the one before. Version 0 counts all its
   * matches as added.
   */
  readonly version: number;
  readonly added: number;
  readonly removed: number;
}

/**
 * BEAR's Change query. It reads the turns of the matches, and never visits a version that has none.
 */
export function changesOf(store: Store, pattern: IdPattern, block: Block): Change[] {
  const changes = new Map<number, { version: number; added: number; removed: number }>();
  const lists = new TurnLists();
  for (const selection = new Selection(store, pattern, EVERY_TRIPLE); selection.nextIds(block); ) {
    store.ver.readTurns(block, lists);
    const starts = lists.starts.items;
    for (let row = 0; row < block.length; row++) {
      for (let i = starts[row]; i < starts[row + 1]; i++) {
        const version = lists.turns.items[i];
        let change = changes.get(version);
        if (!change) changes.set(version, (change = { version, added: 0, removed: 0 }));
        if ((i - starts[row]) % 2 === 0) change.added++;
        else change.removed++;
      }
    }
  }
  return [...changes.values()].sort((a, b) => a.version - b.version);
}
