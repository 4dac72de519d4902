import { Run, type Step } from '../query/join/step.js';
import type { Queries } from '../query/queries.js';
import { type Emit, rowEmitter, tripleEmitter } from './emitters.js';
import { QueryPlanner } from './plan/planner.js';
import type { Query } from './syntax/algebra.js';
import { trapsIn } from './traps.js';
import type { ArchiveValues } from './values/archive-values.js';

/** A query's steps at one version. Only one execution uses them at a time. */
export class Prepared {
  readonly planner: QueryPlanner;
  readonly step: Step;
  readonly emit: Emit;
  /** The plan in words. */
  readonly lines: readonly string[];

  /** `checkTime` belongs to the execution that is using the steps. */
  constructor(
    queries: Queries,
    values: ArchiveValues,
    readonly query: Query,
    { version, bytes }: { version: number; bytes: number },
    public checkTime: () => void,
  ) {
    this.planner = new QueryPlanner(queries, new Run(queries.store, bytes), query, values, () =>
      this.checkTime(),
    );
    const { versions, graphs } = queries.store;
    for (const trap of trapsIn(query, {
      versions: versions.count,
      hasGraphs: graphs !== undefined,
    })) {
      this.planner.warnings.add(trap);
    }
    const { chain, names } = this.planner.planQuery(query, version);
    this.emit = (query.form === 'construct' ? tripleEmitter : rowEmitter)(
      this.planner,
      query,
      names,
    );
    this.step = chain.step;
    this.lines = chain.lines;
  }

  /** Whether steps that have run to their end hold little, and would give the same rows again. */
  get isReusable(): boolean {
    return (
      this.query.form === 'select' &&
      this.planner.isRepeatable &&
      this.planner.run.bytes <= REUSABLE_BYTES
    );
  }
}

const REUSABLE_BYTES = 1 << 14;
