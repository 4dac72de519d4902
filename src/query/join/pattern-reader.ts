import { PLACES } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import type { VersionFilter } from '../../../layers/ver/ver-layer.js';
import { Selection } from '../selection.js';
import { type Atom, wildcardsOf } from './atom.js';
import {
  type Binding,
  filterOf,
  newMatches,
  type Reader,
  readMatches,
  setTargetsOf,
} from './matches.js';
import { RowIndex } from './row-index.js';
import { Found, type Rows, UNBOUND } from './rows.js';
import type { Run } from './run.js';
import type { TableEntry } from './table-cache.js';

/** A look-up in the archive costs about as much as reading and indexing this many rows. */
export const ROWS_PER_LOOKUP = 8;
/** Indexing rows that are in memory costs this share of reading them. */
const INDEXING = 0.25;
const MIN_COST = 16 * ROWS_PER_LOOKUP;
const MAX_TABLE_ROWS = 2 ** 22;
/** Includes the temporary memory for an index. */
const TABLE_BYTES_PER_ROW = 40;

/**
 * Finds the matches of one pattern, with some of its variables bound. At first, it looks the pattern up in
 * the archive each time. Once that has cost as much as reading all matches would, it reads them all into a
 * table. So it never costs more than twice the better of the two ways.
 */
export class PatternReader implements Reader {
  readonly found = new Found();
  /** For each place, the term that `seek` binds it to, or UNBOUND. */
  readonly keys = new Int32Array(PLACES.length).fill(UNBOUND);
  private readonly filter: VersionFilter;
  private readonly buffer: Rows;
  private readonly ids = new Int32Array(PLACES.length);
  /** By the bit mask of the bound places. */
  private readonly entries: (TableEntry | undefined)[] = [];
  private entry: TableEntry | undefined = undefined;
  private selection: Selection | undefined = undefined;
  /** The rows of a scan so far, if they are to become a table. */
  private kept: Rows | undefined = undefined;
  /** The number of matches in all versions, once it is needed. */
  private size = NONE;

  /** `places` is a bit mask of those that the matches must have. A plan may say how many look-ups will come. */
  constructor(
    private readonly run: Run,
    private readonly atom: Atom,
    private readonly places: number,
    private readonly expectedLookups = 0,
  ) {
    this.filter = filterOf(run.store, atom);
    this.buffer = newMatches(atom, places);
  }

  seek(): void {
    const { keys, found } = this;
    let bound = 0;
    for (let place = 0; place < keys.length; place++) {
      if (keys[place] !== UNBOUND) bound |= 1 << place;
    }
    const entry = this.entryOf(bound);
    if (entry.table === undefined) {
      const pays = this.tablePays(entry.cost, bound);
      this.kept = pays && bound === 0 ? this.newTable() : undefined;
      if (!pays || bound === 0) return this.lookUp(entry);
    }
    (entry.table ?? this.index(entry, bound, this.all())).find(keys, found);
    found.hasMore = false;
  }

  /** The table for `count` searches that are about to come with these places bound, if it pays by then. */
  tableFor(bound: number, count: number): RowIndex | undefined {
    const entry = this.entryOf(bound);
    const pays = (): boolean => this.tablePays(entry.cost + count * ROWS_PER_LOOKUP, bound);
    return entry.table ?? (pays() ? this.index(entry, bound, this.all()) : undefined);
  }

  more(): void {
    const { buffer, kept, found } = this;
    const selection = this.selection as Selection;
    const entry = this.entry as TableEntry;
    if (kept) {
      const { length } = kept;
      found.show(kept, this.keepMatches(selection, kept));
      found.at = length;
      if (!found.hasMore) this.index(entry, 0, kept);
      return;
    }
    buffer.length = 0;
    found.show(buffer, readMatches(this.run, this.atom, selection, this.places, buffer));
    entry.cost += buffer.length;
    // A whole scan has also read the matches of other versions.
    if (!found.hasMore && entry === this.entries[0]) entry.cost += selection.candidates ?? 0;
  }

  /** After `seek`, the number of matches. With `needsOne`, it may stop at the first. */
  count(needsOne: boolean): number {
    const { found, selection, entry, run } = this;
    if (!found.hasMore || !selection || !entry) return found.end - found.at;
    const { block } = run.resources;
    if (needsOne) return Number(selection.page(FIRST).nextIds(block));
    const count = selection.count(block);
    entry.cost += count;
    run.fuel -= count;
    return count;
  }

  /** All matches of the pattern, whatever is bound. */
  all(): Rows {
    const entry = this.entryOf(0);
    if (entry.table) return entry.table.rows;
    const rows = this.newTable();
    const selection = new Selection(this.run.store, this.atom.pattern, this.filter);
    for (let hasMore = true; hasMore; ) hasMore = this.keepMatches(selection, rows);
    return this.index(entry, 0, rows).rows;
  }

  private entryOf(bound: number): TableEntry {
    return (this.entries[bound] ??= this.run.resources.tables.entryOf(this.atom, bound));
  }

  private lookUp(entry: TableEntry): void {
    const { ids, keys } = this;
    const { store } = this.run;
    const { subject, predicate, object, graph, same, possible } = this.atom.pattern;
    this.run.fuel -= ROWS_PER_LOOKUP;
    entry.cost += ROWS_PER_LOOKUP;
    this.entry = entry;
    this.found.clear();
    ids[0] = subject;
    ids[1] = predicate;
    ids[2] = object;
    ids[3] = graph;
    for (const place of PLACES) {
      if (keys[place] === UNBOUND) continue;
      ids[place] = store.idOfIdentity(place, keys[place]);
      if (ids[place] === NONE) return;
    }
    this.selection = new Selection(
      store,
      { subject: ids[0], predicate: ids[1], object: ids[2], graph: ids[3], same, possible },
      this.filter,
    );
    this.found.hasMore = true;
  }

  /** The plan's estimate of the look-ups is trusted once they have cost a sixteenth of the table. */
  private tablePays(cost: number, bound: number): boolean {
    if (cost < MIN_COST) return false;
    const { statistics } = this.run.resources;
    if (this.size === NONE) this.size = statistics.figuresOf(this.atom.pattern).size;
    const { size } = this;
    const price = this.entryOf(0).table ? INDEXING * size : size;
    const isExpected =
      bound !== 0 && 16 * cost >= price && this.expectedLookups * ROWS_PER_LOOKUP >= 2 * price;
    const fits = size <= MAX_TABLE_ROWS && this.run.canSpend(size * TABLE_BYTES_PER_ROW);
    return (cost >= price || isExpected) && fits;
  }

  private newTable(): Rows {
    const { run, atom } = this;
    const rows = newMatches(atom, wildcardsOf(run.store, atom.pattern));
    const most = run.store.versions.rows[atom.version]?.triples ?? MAX_TABLE_ROWS;
    rows.reserve(Math.min(this.size, most));
    return rows;
  }

  /** Adds a block of matches to a table. Returns false at the end. */
  private keepMatches(selection: Selection, table: Rows): boolean {
    const { run, atom } = this;
    const { length } = table;
    const hasRead = readMatches(run, atom, selection, wildcardsOf(run.store, atom.pattern), table);
    run.spend(TABLE_BYTES_PER_ROW * (table.length - length), 'the matches of a pattern');
    return hasRead;
  }

  private index(entry: TableEntry, bound: number, rows: Rows): RowIndex {
    const places = PLACES.filter((place) => bound & (1 << place));
    entry.table = new RowIndex(rows, places);
    this.run.resources.tables.trim();
    return entry.table;
  }
}

const FIRST = { limit: 1 };

/** `wanted` are the registers that get the matches' terms. The others are bound already, or of no use. */
export function bindingOf(
  run: Run,
  atom: Atom,
  wanted: readonly number[],
  expectedLookups = 0,
): Binding<PatternReader> {
  const { registers } = atom;
  const terms = wanted
    .filter((register) => register !== NONE)
    .map((register) => ({ column: registers.indexOf(register), register }));
  const places = terms.reduce((mask, { column }) => mask | (1 << column), 0);
  return {
    reader: new PatternReader(run, atom, places, expectedLookups),
    registers,
    terms,
    sets: setTargetsOf(atom),
  };
}
