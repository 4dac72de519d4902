/** How many matches patterns have, over all versions: counted by the index, or estimated from a sample. */

import { LRUMap } from 'mnemonist';
import type { Block } from '../../../layers/block.js';
import { PLACES, type Place } from '../../../layers/dictionary/dictionary.js';
import { EVERY_TRIPLE } from '../../../layers/ver/ver-layer.js';
import { type IdPattern, PLACE_NAMES } from '../id-pattern.js';
import { Selection } from '../selection.js';
import type { Store } from '../store.js';
import { wildcardsOf } from './atom.js';

const SAMPLE_ROWS = 8;
const REMEMBERED = 1024;
/** The share of rows that is assumed to pass a pattern whose terms are all known. */
const PASSING = 0.5;

/** What is known of one pattern. */
export class Figures {
  readonly size: number;
  private readonly wildcards: number;
  /** By place. */
  private readonly fanOuts: (number | undefined)[] = [];
  private sample: number[][] | undefined = undefined;

  constructor(
    private readonly store: Store,
    private readonly block: Block,
    private readonly pattern: IdPattern,
  ) {
    this.size = this.count(pattern);
    this.wildcards = wildcardsOf(store, pattern);
  }

  /** The matches that one row is expected to find. `isBound` says for each place whether the row binds it. */
  rowsWith(isBound: readonly boolean[]): number {
    const { size, wildcards } = this;
    let bound = 0;
    for (const place of PLACES) if (isBound[place]) bound |= (1 << place) & wildcards;
    if (bound === 0 || size === 0) return size;
    if (bound === wildcards) return PASSING;
    const [least, ...others] = PLACES.filter((place) => bound & (1 << place))
      .map((place) => this.fanOut(place))
      .sort((a, b) => a - b);
    // Terms are correlated more than chance would suggest, hence the square root.
    return (
      others.reduce((rows, fanOut) => rows * Math.sqrt(fanOut / size), least) +
      PASSING * Math.sign(others.length)
    );
  }

  private select(pattern: IdPattern): Selection {
    return new Selection(this.store, pattern, EVERY_TRIPLE);
  }

  private count(pattern: IdPattern): number {
    const selection = this.select(pattern);
    return selection.candidates ?? selection.count(this.block);
  }

  /**
   * The number of matches that share their term in `place` with a typical match. Common terms weigh most,
   * as they do in a join.
   */
  private fanOut(place: Place): number {
    const sample = (this.sample ??= this.takeSample());
    const countFor = (ids: number[]): number =>
      this.count({ ...this.pattern, [PLACE_NAMES[place]]: ids[place] });
    this.store.rehearse?.(sample, countFor);
    return (this.fanOuts[place] ??=
      sample.reduce((sum, ids) => sum + countFor(ids), 0) / sample.length || 1);
  }

  /**
   * An evenly spaced sample: of all matches if the layer can skip among them, and otherwise of the first
   * block.
   */
  private takeSample(): number[][] {
    const { block, pattern, size } = this;
    const rowAt = (row: number): number[] => block.columns.map((column) => column[row]);
    const spread = (count: number): number[] =>
      Array.from({ length: Math.min(count, SAMPLE_ROWS) }, (_, i) =>
        Math.floor(((i + 0.5) * count) / Math.min(count, SAMPLE_ROWS)),
      );
    const selection = this.select(pattern);
    if (size <= SAMPLE_ROWS ** 2 || !selection.skipsAtOnce) {
      return selection.next(block) ? spread(block.length).map(rowAt) : [];
    }
    const rowsAt = (offset: number): number[][] =>
      this.select(pattern).page({ offset, limit: 1 }).next(block) ? [rowAt(0)] : [];
    this.store.rehearse?.(spread(size), rowsAt);
    return spread(size).flatMap(rowsAt);
  }
}

export class Statistics {
  private readonly known = new LRUMap<string, Figures>(REMEMBERED);

  constructor(
    private readonly store: Store,
    private readonly block: Block,
  ) {}

  figuresOf({ subject, predicate, object, graph, possible }: IdPattern): Figures {
    const key = `${subject} ${predicate} ${object} ${graph} ${possible}`;
    let figures = this.known.get(key);
    if (!figures) {
      const pattern = { subject, predicate, object, graph, same: 0, possible };
      this.known.set(key, (figures = new Figures(this.store, this.block, pattern)));
    }
    return figures;
  }
}
