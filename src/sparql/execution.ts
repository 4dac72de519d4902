/** A query that has been planned, and gives its rows a batch at a time. */

import { NONE } from '../../layers/dictionary/layout.js';
import { badOption, explainArchiveError } from '../common/errors.js';
import { parseBytes } from '../common/units.js';
import { VrdfError } from '../common/vrdf-error.js';
import { Run } from '../query/join/run.js';
import type { Queries } from '../query/queries.js';
import { EVERY_VERSION, unreadableWarning } from '../query/unreadable.js';
import { faultyRows } from '../query/version-lookup.js';
import { DEFAULT_BASE, isAbsoluteIri } from '../terms/canonical.js';
import { type Emit, emitterOf, type Row } from './answers.js';
import { Batch } from './batches/batch.js';
import { Pipeline } from './batches/step.js';
import { describePlan } from './plan/describe.js';
import type { Planned } from './plan/planner.js';
import { type Request, Shared } from './shared.js';
import { compile } from './steps/compile.js';
import { RepeatStep } from './steps/weights.js';
import { Surroundings } from './surroundings.js';
import type { Query } from './syntax/algebra.js';
import type { SparqlOptions } from './types.js';
import { CountedSets } from './values/counted-sets.js';

/** The work between two checks of the clock: about a millisecond. */
const FUEL = 1 << 15;
/** After this long, a query yields to the program's other work, such as the timer that would abort it. */
const TURN_MILLISECONDS = 20;
const DEFAULT_MEMORY = 2 ** 30;

export type { Row };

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
  private readonly planned: Planned;
  private readonly run: Run<CountedSets>;
  private readonly batches: Iterator<Batch>;
  private readonly emit: Emit;
  private readonly started = performance.now();
  private readonly timeout: number;
  private turnStarted = this.started;
  private isDone = false;

  constructor(
    private readonly queries: Queries,
    text: string,
    private readonly options: SparqlOptions & Pick<Request, 'dataset' | 'passes'>,
  ) {
    const { timeout, bytes } = limitsOf(options);
    const { base = DEFAULT_BASE } = options;
    if (!isAbsoluteIri(base)) throw badOption('base', base, 'an absolute IRI');
    this.timeout = timeout;
    this.checkTime();
    try {
      const { dataset, passes } = options;
      const [shared, version] = [Shared.of(queries), queries.selectors.resolve(options.at)];
      this.planned = shared.plan({ text, base, version, dataset, passes }, this.checkTime);
      const { query, plan, counts, warnings, versionsRead } = this.planned;
      this.query = query;
      this.run = new Run(queries, CountedSets, bytes);
      const around = new Surroundings(queries, this.run, shared.values, query.base, this.checkTime);
      const steps = Pipeline.of(
        compile(plan, around),
        counts ? new RepeatStep(around) : Pipeline.of(),
      );
      this.batches = steps.run(Batch.unit())[Symbol.iterator]();
      this.emit = emitterOf(around, query);
      const asked = Array.from(versionsRead, (version) =>
        version === NONE ? EVERY_VERSION : version,
      );
      this.warnings = [
        ...warnings,
        unreadableWarning(faultyRows(queries.store.versions), asked) ?? [],
      ].flat();
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** The plan in words. */
  get plan(): string {
    return describePlan(this.planned.plan);
  }

  /** The prefixes to show terms with. Of two names for one namespace, the last is preferred. */
  get prefixes(): ReadonlyMap<string, string> {
    const own = this.query.prefixes;
    const others = [...Shared.of(this.queries).prefixes].filter(([name]) => !own.has(name));
    return new Map([...others, ...own]);
  }

  /** The memory that it holds. */
  get bytes(): number {
    return this.run.bytes;
  }

  /** Whether it would give the same rows again. */
  get isRepeatable(): boolean {
    return this.planned.isRepeatable;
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

  /** Returns the first batch that has rows, as they may be all that is wanted. */
  private work(): Row[] {
    const { run, batches } = this;
    const rows: Row[] = [];
    for (run.fuel = FUEL; rows.length === 0 && run.fuel >= 0 && !this.isDone; run.fuel--) {
      const { done, value: batch } = batches.next();
      if (done) this.isDone = true;
      else if (batch.length > 0) this.emit(batch, rows);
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
