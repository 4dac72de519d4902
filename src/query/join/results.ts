/** The results of a join, as rows of RDF/JS terms. */

import type * as RDF from '@rdfjs/types';
import type { VersionRange } from '../ranges.js';
import { type Batches, LazyResults } from '../results.js';
import type { Page } from '../selection.js';
import type { TermCache } from '../term-cache.js';
import type { Batch } from './batch.js';
import { type JoinPlan, runJoin } from './plan.js';
import { type Resources, Run } from './run.js';

export type JoinRow = Record<string, RDF.Term | VersionRange[]>;

export class JoinResults extends LazyResults<JoinRow> {
  /**
   * A template for the rows. Its copies share one hidden class, and since its keys are own properties, even
   * `__proto__` is an ordinary name.
   */
  private readonly blank: JoinRow;

  constructor(
    private readonly resources: Resources,
    private readonly terms: TermCache,
    private readonly plan: JoinPlan,
    private readonly page: Page,
  ) {
    super(resources.store);
    this.blank = Object.fromEntries(
      [...plan.variables, ...plan.versionVariables].map((name) => [name, []]),
    );
  }

  protected start(): Batches<JoinRow> {
    const { offset = 0, limit = Number.POSITIVE_INFINITY } = this.page;
    const run = new Run(this.resources);
    const batches = runJoin(run, this.plan);
    let passed = 0;
    return {
      next: () => {
        for (let batch; passed < offset + limit && (batch = batches.next().value); ) {
          const first = Math.max(0, offset - passed);
          const end = Math.min(batch.length, offset + limit - passed);
          passed += batch.length;
          if (first < end) return this.rowsOf(run, batch, first, end);
        }
        return undefined;
      },
    };
  }

  protected countAll(): number {
    let count = 0;
    for (const { length } of runJoin(new Run(this.resources), this.plan)) count += length;
    return count;
  }

  private rowsOf({ sets }: Run, batch: Batch, first: number, end: number): JoinRow[] {
    const { variables, versionVariables } = this.plan;
    const rows: JoinRow[] = [];
    for (let row = first; row < end; row++) rows.push({ ...this.blank });
    variables.forEach((name, register) => {
      const keys = batch.terms(register).subarray(first, end);
      this.terms.prefetch(keys, keys.length);
      for (let row = 0; row < keys.length; row++) rows[row][name] = this.terms.termOf(keys[row]);
    });
    versionVariables.forEach((name, i) => {
      const column = batch.sets(variables.length + i);
      for (let row = first; row < end; row++) rows[row - first][name] = sets.rangesOf(column[row]);
    });
    return rows;
  }
}
