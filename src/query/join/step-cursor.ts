/** One level of a join. */
import { Block } from '../../../layers/block.js';
import { PREDICATE } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { EVERY_TRIPLE, type VersionFilter } from '../../../layers/ver/ver-layer.js';
import { Selection } from '../selection.js';
import type { Store } from '../store.js';
import type { JoinStep } from './plan.js';
import { MAX_SORTED_ROWS, SortedMatches } from './sorted-matches.js';

/** A look-up costs about as much as reading and sorting this many rows. */
const ROWS_PER_LOOKUP = 4;
const MIN_LOOKUPS = 8;

/**
 * The matches of one pattern of a join, under the bindings so far. It starts by chaining: it puts
 * the bound terms into the pattern and looks that up. Once the look-ups have cost as much as
 * solving the pattern whole would, it does that, and merges. So it never costs more than twice the
 * better way, and needs no estimate of how many rows will come.
 */
export class StepCursor {
  /** The tripleID of the current match. */
  id = 0;
  private readonly filter: VersionFilter;
  private readonly block = new Block();
  private readonly wanted = new Int32Array(4);
  private selection: Selection | undefined = undefined;
  private sorted: SortedMatches | undefined = undefined;
  private ids: Int32Array = this.block.ids;
  private columns: readonly Int32Array[] = this.block.columns;
  private row = 0;
  private end = 0;
  private lookups = 0;

  /** `values` holds the dictionary key of each variable; `mixed` is the plan's. */
  constructor(
    private readonly store: Store,
    private readonly step: JoinStep,
    private readonly values: Int32Array,
    private readonly mixed: readonly boolean[],
  ) {
    const { version } = step;
    this.filter =
      version < 0 ? EVERY_TRIPLE : store.ver.filter({ kind: 'any', from: version, to: version });
  }

  open(): void {
    const { step, wanted, store } = this;
    const { pattern, bound } = step;
    this.row = this.end = 0;
    this.selection = undefined;
    wanted[0] = pattern.subject;
    wanted[1] = pattern.predicate;
    wanted[2] = pattern.object;
    wanted[3] = pattern.graph;
    for (const { role, variable } of bound) {
      const key = this.values[variable];
      wanted[role] =
        role === PREDICATE && this.mixed[variable]
          ? store.predicateOf(key)
          : store.idOfKey(role, key);
      if (wanted[role] === NONE) return;
    }
    if (!this.sorted && this.mergingPays()) {
      this.sorted = new SortedMatches(
        new Selection(store, pattern, this.filter),
        this.block,
        bound[0].role,
      );
      this.ids = this.sorted.ids;
      this.columns = this.sorted.columns;
    }
    if (this.sorted) {
      this.sorted.seek(wanted[bound[0].role]);
      this.row = this.sorted.start;
      this.end = this.sorted.end;
    } else {
      const { same, possible } = pattern;
      this.selection = new Selection(
        store,
        {
          subject: wanted[0],
          predicate: wanted[1],
          object: wanted[2],
          graph: wanted[3],
          same,
          possible,
        },
        this.filter,
      );
    }
  }

  /** Binds the fresh variables to the next match; false at the end. */
  next(): boolean {
    if (this.row === this.end) {
      if (!this.selection?.next(this.block)) return false;
      this.row = 0;
      this.end = this.block.length;
    }
    const { store, values, columns } = this;
    const row = this.row++;
    this.id = this.ids[row];
    for (const { role, variable } of this.step.fresh) {
      const id = columns[role][row];
      values[variable] = this.mixed[variable] ? store.identityOf(role, id) : store.keyOf(role, id);
    }
    return true;
  }

  /** With two bound terms, the rows of one could be far more than the matches of both. */
  private mergingPays(): boolean {
    const { bound, size } = this.step;
    const spent = ++this.lookups * ROWS_PER_LOOKUP;
    return (
      bound.length === 1 && size <= MAX_SORTED_ROWS && this.lookups >= MIN_LOOKUPS && spent >= size
    );
  }
}
