/** How many matches patterns have, over all versions: counted by the index, or estimated from a sample. */

import { LRUMap } from 'mnemonist';
import type { Block } from '../../../layers/block.js';
import { PLACES, type Place } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { EVERY_TRIPLE } from '../../../layers/ver/ver-layer.js';
import type { IdPattern } from '../id-pattern.js';
import { Selection } from '../selection.js';
import type { Store } from '../store.js';
import type { Atom } from './atom.js';

const SAMPLE_ROWS = 8;
const REMEMBERED = 1024;
/** The share of rows that is assumed to pass a pattern whose terms are all known. */
const PASSING = 0.5;

interface Figures {
  readonly size: number;
  /** By place. */
  readonly fanOuts: (number | undefined)[];
  sample?: number[][];
}

export class Statistics {
  private readonly known = new LRUMap<string, Figures>(REMEMBERED);

  constructor(
    private readonly store: Store,
    private readonly block: Block,
  ) {}

  sizeOf(pattern: IdPattern): number {
    return this.figuresOf(pattern).size;
  }

  /** The matches that one row is expected to find, if it has bound these registers. */
  rowsOf({ pattern, registers }: Atom, bound: ReadonlySet<number>): number {
    const figures = this.figuresOf(pattern);
    const places = PLACES.filter((place) => bound.has(registers[place]));
    if (places.length === 0 || figures.size === 0) return figures.size;
    const [least, ...others] = places
      .map((place) => this.fanOut(pattern, figures, place))
      .sort((a, b) => a - b);
    if (registers.every((register) => register === NONE || bound.has(register))) return PASSING;
    // Terms are correlated more than chance would suggest, hence the square root.
    return (
      others.reduce((rows, fanOut) => rows * Math.sqrt(fanOut / figures.size), least) +
      PASSING * Math.sign(others.length)
    );
  }

  private figuresOf(pattern: IdPattern): Figures {
    const key = `${pattern.subject} ${pattern.predicate} ${pattern.object} ${pattern.graph} ${pattern.possible}`;
    let figures = this.known.get(key);
    if (!figures) this.known.set(key, (figures = { size: this.count(pattern), fanOuts: [] }));
    return figures;
  }

  private count(pattern: IdPattern): number {
    const selection = new Selection(this.store, { ...pattern, same: 0 }, EVERY_TRIPLE);
    return selection.candidates ?? selection.count(this.block);
  }

  /**
   * The number of matches that share their term in `place` with a typical match. Common terms weigh most,
   * as they do in a join.
   */
  private fanOut(pattern: IdPattern, figures: Figures, place: Place): number {
    const name = (['subject', 'predicate', 'object', 'graph'] as const)[place];
    figures.sample ??= this.sample(pattern, figures.size);
    figures.fanOuts[place] ??=
      figures.sample.reduce((sum, ids) => sum + this.count({ ...pattern, [name]: ids[place] }), 0) /
        figures.sample.length || 1;
    return figures.fanOuts[place];
  }

  /**
   * An evenly spaced sample: of all matches if the layer can skip among them, and otherwise of the first
   * block.
   */
  private sample(pattern: IdPattern, size: number): number[][] {
    const { store, block } = this;
    const select = (): Selection => new Selection(store, { ...pattern, same: 0 }, EVERY_TRIPLE);
    const rowAt = (row: number): number[] => block.columns.map((column) => column[row]);
    const spread = (count: number): number[] =>
      Array.from({ length: Math.min(count, SAMPLE_ROWS) }, (_, i) =>
        Math.floor(((i + 0.5) * count) / Math.min(count, SAMPLE_ROWS)),
      );
    const selection = select();
    if (size <= SAMPLE_ROWS ** 2 || !selection.skipsAtOnce) {
      return selection.next(block) ? spread(block.length).map(rowAt) : [];
    }
    return spread(size).flatMap((offset) =>
      select().page({ offset, limit: 1 }).next(block) ? [rowAt(0)] : [],
    );
  }
}
