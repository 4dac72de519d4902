/** The lazy results that every query of the library returns. */

import { VrdfError } from '../common/errors.js';
import { KeyChecker } from '../common/near-misses.js';
import type { Page } from './selection.js';
import type { Store } from './store.js';

/** Lazy, synchronous and repeatable, in a stable order. */
export interface Results<Row> extends Iterable<Row> {
  /** The exact number of all matches, whatever the page. It decodes no term. */
  count(): number;
}

export interface Batches<Row> {
  /** The next rows, at least one; undefined at the end. */
  next(): Row[] | undefined;
}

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

/**
 * Queries create no closures. The engine drops a closure's compiled code whenever a garbage collection
 * finds no instance of it alive, and the next thousand queries then run slowly.
 */
export abstract class LazyResults<Row> implements Results<Row> {
  constructor(protected readonly store: Store) {}

  count(): number {
    const { store } = this;
    store.checkOpen();
    try {
      return this.countAll();
    } catch (error) {
      throw store.explain(error);
    }
  }

  [Symbol.iterator](): IterableIterator<Row> {
    const { store } = this;
    store.checkOpen();
    try {
      return new BatchIterator(store, this.start());
    } catch (error) {
      throw store.explain(error);
    }
  }

  protected abstract start(): Batches<Row>;
  protected abstract countAll(): number;
}

const NO_ROWS: never[] = [];

/**
 * Written by hand, because the engine inlines this `next` into a for-of loop, but not the `next` of a
 * generator.
 */
class BatchIterator<Row> implements IterableIterator<Row> {
  private rows: Row[] = NO_ROWS;
  private index = 0;
  /**
   * The first error, which is thrown again on every later call. Continuing would skip the failed batch's
   * rows.
   */
  private failure: unknown = undefined;

  constructor(
    private readonly store: Store,
    private readonly batches: Batches<Row>,
  ) {}

  next(): IteratorResult<Row> {
    const done = this.index === this.rows.length && !this.refill();
    return { done, value: done ? undefined : this.rows[this.index++] } as IteratorResult<Row>;
  }

  [Symbol.iterator](): this {
    return this;
  }

  private refill(): boolean {
    if (this.failure !== undefined) throw this.failure;
    this.store.checkOpen();
    try {
      const rows = this.batches.next();
      if (rows === undefined) return false;
      this.rows = rows;
      this.index = 0;
      return true;
    } catch (error) {
      this.failure = this.store.explain(error);
      throw this.failure;
    }
  }
}
