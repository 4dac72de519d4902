/** A query that has been planned, and gives its rows a batch at a time. */

import type * as Rdf from '@rdfjs/types';
import { NONE } from '../../layers/dictionary/layout.js';
import { MAX_KEYS } from '../../layers/dictionary/protocol.js';
import { IntList } from '../../succinct/buffers/int-list.js';
import { badOption, explainArchiveError } from '../common/errors.js';
import { parseBytes } from '../common/units.js';
import { VrdfError } from '../common/vrdf-error.js';
import { DONE, ROW, UNBOUND } from '../query/join/step.js';
import type { Queries } from '../query/queries.js';
import { EVERY_VERSION, unreadableWarning } from '../query/unreadable.js';
import { DEFAULT_BASE, isAbsoluteIri } from '../terms/canonical.js';
import type { Prepared } from './prepared.js';
import { type Request, Shared } from './shared.js';
import type { Query } from './syntax/algebra.js';
import type { SparqlOptions } from './types.js';

/** The work between two checks of the clock: about a millisecond. */
const FUEL = 1 << 13;
/** Below this, planning a query takes about as long as running it. */
const SHORT_FUEL = 1 << 10;
/** After this long, a query yields to the program's other work, such as the timer that would abort it. */
const TURN_MILLISECONDS = 20;
const DEFAULT_MEMORY = 2 ** 30;

export type Row = readonly (Rdf.Term | undefined)[];

function limitsOf({ timeout = Number.POSITIVE_INFINITY, memory = DEFAULT_MEMORY }: SparqlOptions): {
  timeout: number;
  bytes: number;
} {
  const bytes = typeof memory === 'string' ? parseBytes(memory) : memory;
  if (!(typeof bytes === 'number' && bytes >= 2 ** 20)) {
    throw badOption('memory', memory, 'a size of 1M or more, like 512M or 8G');
  }
  if (!(typeof timeout === 'number' && timeout > 0)) {
    throw badOption('timeout', timeout, 'a number of milliseconds above 0');
  }
  return { timeout, bytes };
}

export class Execution {
  readonly query: Query;
  readonly warnings: readonly string[];
  private readonly request: Request;
  private readonly prepared: Prepared;
  private readonly started = performance.now();
  private readonly timeout: number;
  private turnStarted = this.started;
  private given = 0;
  private fuelUsed = 0;
  private isDone = false;

  constructor(
    private readonly queries: Queries,
    text: string,
    private readonly options: SparqlOptions & Pick<Request, 'dataset'>,
  ) {
    const { timeout, bytes } = limitsOf(options);
    const { base = DEFAULT_BASE } = options;
    if (!isAbsoluteIri(base)) throw badOption('base', base, 'an absolute IRI');
    this.timeout = timeout;
    this.checkTime();
    try {
      this.request = {
        text,
        base,
        version: queries.selectors.resolve(options.at),
        bytes,
        dataset: options.dataset,
      };
      this.prepared = Shared.of(queries).take(this.request, this.checkTime);
      const { warnings, versionsRead } = this.prepared.planner;
      const asked = Array.from(versionsRead, (version) =>
        version === NONE ? EVERY_VERSION : version,
      );
      this.warnings = [
        ...warnings,
        unreadableWarning(queries.store.versions.faulty, asked) ?? [],
      ].flat();
    } catch (error) {
      throw this.explain(error);
    }
    this.query = this.prepared.query;
  }

  /** The plan in words. */
  get plan(): string {
    return this.prepared.lines.map((line) => `${line}\n`).join('');
  }

  /** The memory that it holds. */
  get bytes(): number {
    return this.prepared.planner.run.bytes;
  }

  /** Whether it would give the same rows again. */
  get isRepeatable(): boolean {
    return this.prepared.planner.isRepeatable;
  }

  /**
   * About a millisecond of work, which may give no row; undefined at the end. The rows of CONSTRUCT are
   * triples.
   */
  step(): Row[] | undefined {
    if (this.isDone) return undefined;
    this.checkTime();
    try {
      return this.work();
    } catch (error) {
      this.isDone = true;
      throw this.explain(error);
    }
  }

  /** At least one row, or undefined at the end. */
  async nextRows(): Promise<Row[] | undefined> {
    for (;;) {
      const rows = this.step();
      if (rows === undefined) return undefined;
      if (performance.now() - this.turnStarted > TURN_MILLISECONDS) {
        await new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
        this.turnStarted = performance.now();
      }
      if (rows.length > 0) return rows;
    }
  }

  private readonly checkTime = (): void => {
    this.options.signal?.throwIfAborted();
    this.queries.store.checkOpen();
    if (performance.now() - this.started <= this.timeout) return;
    throw new VrdfError(
      'LIMIT',
      `the query took longer than its limit of ${this.timeout / 1000} s. Narrow it, or raise --timeout.`,
    );
  };

  /** Batches start small, as the first rows may be all that is wanted. */
  private work(): Row[] {
    const {
      planner: { run, terms },
      step,
      emit,
    } = this.prepared;
    const width = this.query.form === 'construct' ? 3 : this.query.select.variables.length;
    const wanted = Math.min(4 * this.given + 1, this.queries.store.batchRows);
    const ids = new IntList();
    const made: (Rdf.Term | undefined)[] = [];
    let count = 0;
    if (this.fuelUsed === 0) run.start(step);
    for (run.fuel = FUEL; !this.isDone && count < wanted; count++) {
      const outcome = step.next();
      this.isDone = outcome === DONE;
      if (outcome !== ROW) break;
      emit(ids, made);
    }
    this.given += count;
    this.fuelUsed += 1 + FUEL - run.fuel;
    const rows = new Array<Row>(width === 0 ? count : ids.length / width).fill(NO_CELLS);
    for (let at = 0, row = 0; at < ids.length; ) {
      const cells = new Array<Rdf.Term | undefined>(width);
      for (let i = 0; i < width; i++, at++) {
        if (at % MAX_KEYS === 0) {
          terms.prefetch(ids.items.subarray(at), Math.min(MAX_KEYS, ids.length - at));
        }
        cells[i] = ids.items[at] === UNBOUND ? made[at] : terms.termOf(ids.items[at]);
      }
      rows[row++] = cells;
    }
    if (this.isDone && this.fuelUsed < SHORT_FUEL) {
      Shared.of(this.queries).giveBack(this.request, this.prepared);
    }
    return rows;
  }

  private explain(error: unknown): unknown {
    if (error instanceof RangeError) {
      return new VrdfError(
        'LIMIT',
        `the query is too large or too deeply nested for this JavaScript engine (${error.message}). Simplify it.`,
        { cause: error },
      );
    }
    const { store } = this.queries;
    // In a browser, this module has its own copies of the reader's error classes.
    return explainArchiveError(store.container.name, store.explain(error));
  }
}

const NO_CELLS: Row = [];
