/** Queries that return RDF/JS terms. `Archive`, the RDF/JS views and SPARQL are all built on this. */
import type * as RDF from '@rdfjs/types';
import { Block } from '../../layers/block.js';
import { TurnLists, type VersionTest } from '../../layers/ver/ver-layer.js';
import { type Change, changesOf } from './changes.js';
import { type JoinInput, type JoinPlan, planJoin } from './join/plan.js';
import { JoinResults, type JoinRow } from './join/results.js';
import type { Resources } from './join/run.js';
import { Statistics } from './join/statistics.js';
import { TableCache } from './join/table-cache.js';
import { type Pattern, PatternResolver } from './pattern-resolver.js';
import {
  DIFF_ROWS,
  type DiffRow,
  MAT_ROWS,
  PatternResults,
  QuadRows,
  type QueryScratch,
  type RowMaker,
  type VerRow,
  VerRows,
} from './pattern-results.js';
import type { VersionRange } from './ranges.js';
import { checkPage, type Results } from './results.js';
import type { Page } from './selection.js';
import { Selectors } from './selectors.js';
import type { Store } from './store.js';
import { TermCache } from './term-cache.js';

type AnyPattern = Pattern | null | undefined;

export class Queries implements QueryScratch, Resources {
  readonly selectors: Selectors;
  readonly patterns: PatternResolver;
  readonly tables: TableCache;
  readonly block = new Block();
  readonly turns = new TurnLists();
  private madeStatistics: Statistics | undefined = undefined;

  /** The views of one archive share their `terms`. */
  constructor(
    readonly store: Store,
    readonly terms = new TermCache(store),
  ) {
    this.selectors = new Selectors(store.versions);
    this.tables = new TableCache(store);
    this.patterns = new PatternResolver(store, this.terms);
  }

  get statistics(): Statistics {
    return (this.madeStatistics ??= new Statistics(this.store, this.block));
  }

  mat(
    pattern: AnyPattern,
    test: VersionTest,
    page?: Page,
    graph?: RDF.Quad_Graph,
  ): Results<RDF.Quad> {
    return this.select(pattern, test, page, graph ? new QuadRows(graph) : MAT_ROWS);
  }

  diff(pattern: AnyPattern, from: number, to: number, page?: Page): Results<DiffRow> {
    return this.select(pattern, { kind: 'diff', from, to }, page, DIFF_ROWS);
  }

  /** Without `within`, over all versions. */
  ver(pattern: AnyPattern, within: VersionRange | undefined, page?: Page): Results<VerRow> {
    const range = within ?? [0, this.store.versions.count - 1];
    return this.select(
      pattern,
      within && { kind: 'any', from: within[0], to: within[1] },
      page,
      new VerRows(range),
    );
  }

  changes(pattern: AnyPattern): Change[] {
    return this.store.guard(() =>
      changesOf(this.store, this.patterns.resolve(pattern), this.block),
    );
  }

  /** Whether it is the default graph, or a named graph of some version. */
  hasGraph(graph: RDF.Term): boolean {
    return this.store.guard(() => this.patterns.resolve({ graph }).graph >= 0);
  }

  plan(inputs: readonly JoinInput[]): JoinPlan {
    return this.store.guard(() => planJoin(this.store, this.patterns, this.statistics, inputs));
  }

  join(plan: JoinPlan, page?: Page): Results<JoinRow> {
    return new JoinResults(this, this.terms, plan, checkPage(page));
  }

  private select<Row>(
    pattern: AnyPattern,
    test: VersionTest | undefined,
    page: Page | undefined,
    maker: RowMaker<Row>,
  ): Results<Row> {
    const wanted = checkPage(page);
    this.store.checkOpen();
    try {
      return new PatternResults(this, this.patterns.resolve(pattern), test, wanted, maker);
    } catch (error) {
      throw this.store.explain(error);
    }
  }
}
