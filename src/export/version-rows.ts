/**
 * The rows of each version in turn, for an export. One pass over the triples collects as many versions as
 * fit in MAX_HELD_ROWS, so the work is proportional to the size of the export, not to versions × triples.
 */
import { Block } from '../../layers/block.js';
import { PLACES } from '../../layers/dictionary/dictionary.js';
import { atVersion, HOLDS, REMOVED, TurnLists } from '../../layers/ver/ver-layer.js';
import { check } from '../../succinct/buffers/bytes.js';
import { ALL_TRIPLES } from '../query/id-pattern.js';
import { Selection } from '../query/selection.js';
import type { Store } from '../query/store.js';

/** A row takes 16 bytes. */
const MAX_HELD_ROWS = 1 << 22;

export type RowKind = 'triples' | 'added' | 'removed';

export class VersionRows {
  private readonly block = new Block();
  /** The versions that are held; and where each of their lists starts, in the order of `kinds`. */
  private first = 0;
  private end = 0;
  private starts = new Int32Array(0);
  private columns: Int32Array[] = [];

  constructor(
    private readonly store: Store,
    private readonly kinds: readonly ['triples'] | readonly ['added', 'removed'],
    private readonly maxHeld = MAX_HELD_ROWS,
  ) {}

  /** Yields the same block again and again, refilled; it may be empty. Its verdicts are those of a diff. */
  *blocksOf(version: number, kind: RowKind): Iterable<Block> {
    const { block, kinds } = this;
    if (version >= this.end) yield* this.gather(version);
    if (version >= this.end) {
      yield* this.stream(version, kind);
      return;
    }
    const list = (version - this.first) * kinds.length + (kind === 'removed' ? 1 : 0);
    for (let at = this.starts[list]; at < this.starts[list + 1]; at += block.length) {
      block.length = Math.min(this.store.batchRows, this.starts[list + 1] - at);
      this.columns.forEach((column, place) =>
        block.columns[place].set(column.subarray(at, at + block.length)),
      );
      block.verdicts.fill(kind === 'removed' ? REMOVED : HOLDS, 0, block.length);
      yield block;
    }
  }

  *stream(version: number, kind: RowKind): Iterable<Block> {
    const { store, block } = this;
    const filter = store.ver.filter(
      kind === 'triples' ? atVersion(version) : { kind: 'diff', from: version - 1, to: version },
    );
    for (const selection = new Selection(store, ALL_TRIPLES, filter); selection.next(block); ) {
      let kept = 0;
      for (let row = 0; row < block.length; row++) {
        if ((block.verdicts[row] === REMOVED) === (kind === 'removed')) block.move(row, kept++);
      }
      block.length = kept;
      yield block;
    }
  }

  /**
   * Collects the versions from `first` on, unless only one would fit. It yields empty blocks, so that the
   * caller can pause.
   */
  private *gather(first: number): Iterable<Block> {
    const { store, block, kinds } = this;
    const { rows } = store.versions;
    const starts = [0];
    let end = first;
    for (; end < rows.length; end++) {
      for (const kind of kinds) starts.push(starts[starts.length - 1] + rows[end][kind]);
      if (starts[starts.length - 1] > this.maxHeld) break;
    }
    if (end <= first + 1) return;
    [this.first, this.end] = [first, end];
    this.starts = Int32Array.from(starts.slice(0, (end - first) * kinds.length + 1));
    this.columns = PLACES.map(() => new Int32Array(this.starts[this.starts.length - 1]));
    const next = this.starts.slice(0, -1);
    const lists = new TurnLists();
    const filter = store.ver.filter({ kind: 'any', from: Math.max(0, first - 1), to: end - 1 });
    for (const selection = new Selection(store, ALL_TRIPLES, filter); selection.next(block); ) {
      store.ver.readTurns(block, lists);
      for (let row = 0; row < block.length; row++) this.place(row, lists, next);
      block.length = 0;
      yield block;
    }
    check(
      next.every((at, list) => at === this.starts[list + 1]),
      'the counts of its versions are wrong',
    );
  }

  private place(row: number, { turns, starts }: TurnLists, next: Int32Array): void {
    const { first, end } = this;
    const stop = starts.items[row + 1];
    for (let i = starts.items[row], removes = 0; i < stop; i++, removes ^= 1) {
      const turn = turns.items[i];
      if (this.kinds.length === 2) {
        if (turn >= first && turn < end) this.hold(row, next[2 * (turn - first) + removes]++);
      } else if (!removes) {
        const until = Math.min(end, i + 1 < stop ? turns.items[i + 1] : end);
        for (let version = Math.max(first, turn); version < until; version++) {
          this.hold(row, next[version - first]++);
        }
      }
    }
  }

  private hold(row: number, at: number): void {
    for (let place = 0; place < PLACES.length; place++) {
      this.columns[place][at] = this.block.columns[place][row];
    }
  }
}
