/** The results of a join, as rows of RDF/JS terms. */

import type * as RDF from '@rdfjs/types';
import type { VersionRange } from '../ranges.js';
import { type Batches, LazyResults } from '../results.js';
import type { Page } from '../selection.js';
import type { TermCache } from '../term-cache.js';
import { NestedLoops } from './nested-loops.js';
import type { JoinPlan } from './plan.js';
import { type Resources, Run } from './run.js';
import { VersionSets } from './version-sets.js';

export type JoinRow = Record<string, RDF.Term | VersionRange[]>;

/** Batches start small, as the first rows may be all that is wanted, and slow to find. */
const MAX_BATCH = 256;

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
    const join = new NestedLoops(new Run(this.resources, VersionSets), this.plan);
    for (let skipped = 0; skipped < offset && join.next(); ) skipped++;
    let given = 0;
    return {
      next: () => {
        const rows: JoinRow[] = [];
        const wanted = Math.min(limit - given, given + 1, MAX_BATCH, this.store.batchRows);
        while (rows.length < wanted && join.next()) rows.push(this.rowOf(join));
        given += rows.length;
        return rows.length > 0 ? rows : undefined;
      },
    };
  }

  protected countAll(): number {
    let count = 0;
    for (
      const join = new NestedLoops(new Run(this.resources, VersionSets), this.plan);
      join.next();
    ) {
      count++;
    }
    return count;
  }

  private rowOf(join: NestedLoops): JoinRow {
    const { variables, versionVariables } = this.plan;
    const row = { ...this.blank };
    for (let i = 0; i < variables.length; i++) {
      row[variables[i]] = this.terms.termOf(join.row[i]);
    }
    for (let i = 0; i < versionVariables.length; i++) {
      row[versionVariables[i]] = join.run.sets.rangesOf(join.row[variables.length + i]);
    }
    return row;
  }
}
