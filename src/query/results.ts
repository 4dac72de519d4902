/** The lazy results that every query of the library returns. */

import { VrdfError } from '../errors.js';
import { KeyChecker } from '../near-misses.js';
import type { Page } from './selection.js';
import type { Store } from './store.js';

/** Lazy, synchronous and repeatable, in a stable order. */
export interface Results<Row> extends Iterable<Row> {
  /** The exact number of all matches, whatever the page. It decodes no term. */
  count(): number;
}

/** Gives the next rows, at least one; undefined at the end. */
export type NextBatch<Row> = () => Row[] | undefined;

export function checkPage(page: Page | null | undefined): Page {
  if (page === undefined || page === null) return WHOLE;
  const miss = PAGE_KEYS.nearMissIn(page);
  if (miss) throw new VrdfError('BAD_OPTION', `bad page: ${miss}`);
  const { offset, limit } = page;
  for (const value of [offset ?? 0, limit ?? 0]) {
    if (value >= 0 && (Number.isInteger(value) || value === Number.POSITIVE_INFINITY)) continue;
    throw new VrdfError('BAD_OPTION', `offset and limit are whole numbers from 0, not ${value}.`);
  }
  return { offset: offset ?? undefined, limit: limit ?? undefined };
}

const WHOLE: Page = {};
const PAGE_KEYS = new KeyChecker(['offset', 'limit', 'within']);

export class LazyResults<Row> implements Results<Row> {
  constructor(
    private readonly store: Store,
    private readonly start: () => NextBatch<Row>,
    private readonly countAll: () => number,
  ) {}

  count(): number {
    return this.store.guard(this.countAll);
  }

  [Symbol.iterator](): IterableIterator<Row> {
    return new BatchIterator(this.store, this.store.guard(this.start));
  }
}

/** Written out, as the engine inlines this `next` into a for-of loop and does not a generator's. */
class BatchIterator<Row> implements IterableIterator<Row> {
  private rows: Row[] = [];
  private index = 0;

  constructor(
    private readonly store: Store,
    private readonly nextBatch: NextBatch<Row>,
  ) {}

  next(): IteratorResult<Row> {
    const done = this.index === this.rows.length && !this.refill();
    return { done, value: done ? undefined : this.rows[this.index++] } as IteratorResult<Row>;
  }

  [Symbol.iterator](): this {
    return this;
  }

  private refill(): boolean {
    const rows = this.store.guard(this.nextBatch);
    if (rows === undefined) return false;
    this.rows = rows;
    this.index = 0;
    return true;
  }
}
