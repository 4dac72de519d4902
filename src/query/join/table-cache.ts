/**
 * The matches of patterns, decoded and indexed, which the queries on one archive share. It does for the
 * rdf-layer what `TermCache` does for the dictionary, and holds no answer to any query.
 */

import { NONE } from '../../../layers/dictionary/layout.js';
import type { Store } from '../store.js';
import type { Atom } from './atom.js';
import type { RowIndex } from './row-index.js';

const MAX_BYTES = 64 * 2 ** 20;
const MAX_ENTRIES = 512;

/** One way to read a pattern: with certain places bound. */
export interface TableEntry {
  /** The rows that queries have read, or the like in look-ups, because there was no table. */
  cost: number;
  table: RowIndex | undefined;
}

export class TableCache {
  /** The least recently used comes first. */
  private readonly entries = new Map<string, TableEntry>();

  constructor(private readonly store: Store) {}

  /** `bound` is a bit mask of places. The entry is the caller's own if it cannot be shared. */
  entryOf(atom: Atom, bound: number): TableEntry {
    if (!this.canShare(atom)) return { cost: 0, table: undefined };
    const { subject, predicate, object, graph, same } = atom.pattern;
    const key = `${subject} ${predicate} ${object} ${graph} ${same} ${atom.version} ${atom.namedOnly} ${bound}`;
    const entry = this.entries.get(key) ?? { cost: 0, table: undefined };
    this.entries.delete(key);
    this.entries.set(key, entry);
    if (this.entries.size > MAX_ENTRIES) {
      this.entries.delete(this.entries.keys().next().value ?? '');
    }
    return entry;
  }

  /** Forgets the least recently used tables, until the others fit. Call it when one has been added. */
  trim(): void {
    let bytes = 0;
    for (const [key, { table }] of [...this.entries].reverse()) {
      if (bytes + (table?.bytes ?? 0) > MAX_BYTES) this.entries.delete(key);
      else bytes += table?.bytes ?? 0;
    }
  }

  /**
   * A set of versions has its number only within one query, and a remote archive must not be fetched whole
   * because of earlier queries. A page of an answer must not depend on earlier queries either, and only
   * with a known predicate do a table and a look-up give their rows in the same order.
   */
  private canShare({ version, pattern }: Atom): boolean {
    return version !== NONE && !this.store.container.pager && pattern.predicate >= 0;
  }
}
