import { Block } from '../../../layers/block.js';
import {
  GRAPH,
  OBJECT,
  PLACES,
  type Place,
  PREDICATE,
  SUBJECT,
} from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import type { VersionFilter } from '../../../layers/ver/ver-layer.js';
import { Selection } from '../selection.js';
import { type Atom, filterOf, readKeys } from './atom.js';
import { MatchTable, TABLE_BYTES_PER_ROW } from './match-table.js';
import { DONE, type Outcome, PAUSED, ROW, type Run, type Step, UNBOUND } from './step.js';
import { ALL_VERSIONS, NO_VERSION } from './version-sets.js';

/** A look-up in the archive costs about as much as reading and sorting this many rows. */
export const ROWS_PER_LOOKUP = 8;
const MIN_LOOKUPS = 16;
const MAX_TABLE_ROWS = 2 ** 22;

/**
 * The matches of one pattern, under the bindings so far. At first, it substitutes the bound terms and looks
 * the pattern up for each row. Once the look-ups have cost as much as reading all matches would, it reads
 * them all, and searches in memory. So it never costs more than twice the better of the two ways.
 */
export class PatternStep implements Step {
  /** Callbacks that get each block's keys for a place, so that their terms can be decoded together. */
  onKeys: { readonly place: Place; visit(keys: Int32Array, count: number): void }[] = [];
  protected readonly block = new Block();
  protected selection: Selection | undefined = undefined;
  /** The rows at hand are those from `at` to `end` of these columns. */
  protected columns: readonly Int32Array[] = this.block.columns;
  protected sets: Int32Array = this.block.ids;
  protected at = 0;
  protected end = 0;
  /** The places that this step binds, as a bit mask; and the row's set of versions when the step was opened. */
  protected fresh = 0;
  protected outerSet = ALL_VERSIONS;
  private readonly filter: VersionFilter;
  private readonly places: readonly Place[];
  private readonly keys = new Int32Array(PLACES.length);
  private readonly ids: Int32Array;
  /** A table for each value of `fresh`. */
  private readonly tables: (MatchTable | undefined)[] = [];
  private lookups = 0;

  /** `size` is the number of the atom's matches in all versions. A plan may say how many look-ups will come. */
  constructor(
    protected readonly run: Run,
    protected readonly atom: Atom,
    private readonly size: number,
    private readonly expectedLookups = 0,
  ) {
    const { subject, predicate, object, graph } = atom.pattern;
    this.filter = filterOf(run.store, atom);
    this.places = PLACES.filter((place) => atom.registers[place] !== NONE);
    this.ids = Int32Array.of(subject, predicate, object, graph);
  }

  open(): void {
    const { atom, keys, places } = this;
    const { row } = this.run;
    let fresh = 0;
    for (let i = 0; i < places.length; i++) {
      keys[places[i]] = row[atom.registers[places[i]]];
      if (keys[places[i]] === UNBOUND) fresh |= 1 << places[i];
    }
    this.fresh = fresh;
    if (atom.version === NONE) this.outerSet = row[atom.setRegister];
    this.selection = undefined;
    const table = this.tables[fresh] ?? (this.tablePays() ? this.makeTable() : undefined);
    if (table) table.seek(keys);
    else this.lookUp();
    this.columns = table ? table.columns : this.block.columns;
    this.sets = table ? table.sets : this.block.ids;
    this.at = table ? table.start : 0;
    this.end = table ? table.end : 0;
  }

  next(): Outcome {
    const { atom, places, fresh } = this;
    const { row, sets } = this.run;
    for (;;) {
      if (this.at === this.end) {
        if (this.selection && this.run.fuel < 0) return PAUSED;
        if (!this.refill(fresh)) break;
        for (const { place, visit } of this.onKeys) {
          if (fresh & (1 << place) && this.end > 1) visit(this.columns[place], this.end);
        }
        continue;
      }
      const at = this.at++;
      if (atom.version === NONE) {
        row[atom.setRegister] = sets.intersect(this.outerSet, this.sets[at]);
        if (row[atom.setRegister] === NO_VERSION) continue;
      }
      for (let i = 0; i < places.length; i++) {
        if (fresh & (1 << places[i])) row[atom.registers[places[i]]] = this.columns[places[i]][at];
      }
      return ROW;
    }
    for (let i = 0; i < places.length; i++) {
      if (fresh & (1 << places[i])) row[atom.registers[places[i]]] = UNBOUND;
    }
    if (atom.version === NONE) row[atom.setRegister] = this.outerSet;
    return DONE;
  }

  protected refill(places: number): boolean {
    const { selection, block } = this;
    if (!selection || !readKeys(this.run, this.atom, selection, block, places)) return false;
    this.at = 0;
    this.end = block.length;
    return true;
  }

  private lookUp(): void {
    const { ids, keys, places } = this;
    const { store } = this.run;
    this.run.fuel -= ROWS_PER_LOOKUP;
    for (let i = 0; i < places.length; i++) {
      const place = places[i];
      ids[place] = keys[place] === UNBOUND ? NONE : store.idOfIdentity(place, keys[place]);
      if (ids[place] === NONE && keys[place] !== UNBOUND) return;
    }
    const { same, possible } = this.atom.pattern;
    const pattern = {
      subject: ids[0],
      predicate: ids[1],
      object: ids[2],
      graph: ids[3],
      same,
      possible,
    };
    this.selection = new Selection(store, pattern, this.filter);
  }

  /**
   * Whether to read all matches into a table. The plan's estimate of the look-ups is trusted once they have
   * cost an eighth of the table.
   */
  private tablePays(): boolean {
    const { size } = this;
    const spent = ++this.lookups * ROWS_PER_LOOKUP;
    const isDue =
      spent >= size || (8 * spent >= size && this.expectedLookups * ROWS_PER_LOOKUP >= 2 * size);
    return (
      isDue &&
      this.lookups >= MIN_LOOKUPS &&
      size <= MAX_TABLE_ROWS &&
      this.run.canSpend(size * TABLE_BYTES_PER_ROW)
    );
  }

  private makeTable(): MatchTable {
    this.lookups = 0;
    const bound = BY_SELECTIVITY.filter(
      (place) => this.places.includes(place) && !(this.fresh & (1 << place)),
    );
    return (this.tables[this.fresh] = new MatchTable(this.run, this.atom, bound));
  }
}

const BY_SELECTIVITY: readonly Place[] = [SUBJECT, OBJECT, GRAPH, PREDICATE];
