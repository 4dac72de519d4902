/**
 * Queries with RDF/JS terms for answers. `Archive`, the RDF/JS views and SPARQL all stand on this.
 */
import type * as RDF from '@rdfjs/types';
import { Block } from '../../layers/block.js';
import { EVERY_TRIPLE, HOLDS, TurnLists, type VersionTest } from '../../layers/ver/ver-layer.js';
import { factory } from '../terms/to-rdfjs.js';
import { type Change, changesOf } from './changes.js';
import { Join } from './join/join.js';
import { type JoinInput, type JoinPlan, planJoin } from './join/plan.js';
import { rangesOf, type VersionRange } from './ranges.js';
import { checkPage, LazyResults, type NextBatch, type Results } from './results.js';
import { type Page, Selection } from './selection.js';
import { Selectors } from './selectors.js';
import type { Store } from './store.js';
import { type Pattern, TermCache } from './term-cache.js';

export interface DiffRow {
  readonly quad: RDF.Quad;
  readonly added: boolean;
}

export interface VerRow {
  readonly quad: RDF.Quad;
  readonly versions: VersionRange[];
}

export type JoinRow = Record<string, RDF.Term | VersionRange[]>;

type AnyPattern = Pattern | null | undefined;

/** Batches of a join start small, as its first rows may be all that is wanted, and slow to find. */
const MAX_JOIN_BATCH = 256;

export class Queries {
  readonly selectors: Selectors;
  readonly terms: TermCache;
  /** Every batch is turned into rows at once, so all open results can share one block. */
  private readonly block = new Block();
  private readonly turns = new TurnLists();

  constructor(readonly store: Store) {
    this.selectors = new Selectors(store.versions);
    this.terms = new TermCache(store);
  }

  mat(
    pattern: AnyPattern,
    test: VersionTest,
    page?: Page,
    graph?: RDF.Quad_Graph,
  ): Results<RDF.Quad> {
    return this.select(pattern, test, page, () => this.quads(graph));
  }

  diff(pattern: AnyPattern, from: number, to: number, page?: Page): Results<DiffRow> {
    const { verdicts } = this.block;
    return this.select(pattern, { kind: 'diff', from, to }, page, () =>
      this.quads().map((quad, row) => ({ quad, added: verdicts[row] === HOLDS })),
    );
  }

  /** Without `within`, over all versions. */
  ver(pattern: AnyPattern, within: VersionRange | undefined, page?: Page): Results<VerRow> {
    const { store, turns } = this;
    const range = within ?? [0, store.versions.count - 1];
    return this.select(
      pattern,
      within && { kind: 'any', from: within[0], to: within[1] },
      page,
      () => {
        store.ver.readTurns(this.block, turns);
        return this.quads().map((quad, row) => ({ quad, versions: rangesOf(turns, row, range) }));
      },
    );
  }

  changes(pattern: AnyPattern): Change[] {
    return this.store.guard(() => changesOf(this.store, this.terms.resolve(pattern), this.block));
  }

  plan(inputs: readonly JoinInput[]): JoinPlan {
    return this.store.guard(() => planJoin(this.store, this.terms, inputs));
  }

  join(plan: JoinPlan, page?: Page): Results<JoinRow> {
    const { offset = 0, limit = Number.POSITIVE_INFINITY } = checkPage(page);
    const { variables, versionVariables } = plan;
    // Copies of one object share a shape; and with its keys its own, even `__proto__` is only a
    // name.
    const blank = Object.fromEntries(
      [...variables, ...versionVariables].map((name) => [name, []]),
    ) as JoinRow;
    const rowOf = (join: Join): JoinRow => {
      const row = { ...blank };
      for (let i = 0; i < variables.length; i++) {
        row[variables[i]] = this.terms.termOf(join.values[i]);
      }
      for (let i = 0; i < versionVariables.length; i++) row[versionVariables[i]] = join.rangesOf(i);
      return row;
    };
    const start = (): NextBatch<JoinRow> => {
      const join = new Join(this.store, plan);
      for (let skipped = 0; skipped < offset && join.next(); ) skipped++;
      let given = 0;
      return () => {
        const rows: JoinRow[] = [];
        const wanted = Math.min(limit - given, given + 1, MAX_JOIN_BATCH, this.store.batchRows);
        while (rows.length < wanted && join.next()) rows.push(rowOf(join));
        given += rows.length;
        return rows.length > 0 ? rows : undefined;
      };
    };
    return new LazyResults(this.store, start, () => {
      let count = 0;
      for (const join = new Join(this.store, plan); join.next(); ) count++;
      return count;
    });
  }

  private select<Row>(
    pattern: AnyPattern,
    test: VersionTest | undefined,
    page: Page | undefined,
    rows: () => Row[],
  ): Results<Row> {
    const { store, block } = this;
    const wanted = checkPage(page);
    const ids = store.guard(() => this.terms.resolve(pattern));
    const select = (): Selection =>
      new Selection(store, ids, test ? store.ver.filter(test) : EVERY_TRIPLE);
    const start = (): NextBatch<Row> => {
      const selection = select().page(wanted);
      return () => (selection.next(block) ? rows() : undefined);
    };
    return new LazyResults(store, start, () => select().count(block));
  }

  private quads(graph: RDF.Quad_Graph = factory.defaultGraph()): RDF.Quad[] {
    const { terms } = this;
    const { dictionary } = this.store;
    const { subjects, predicates, objects, length } = this.block;
    const quads = new Array<RDF.Quad>(length);
    for (let row = 0; row < length; row++) {
      quads[row] = factory.quad(
        terms.termOf(subjects[row]) as RDF.Quad_Subject,
        terms.termOf(dictionary.predicateKey(predicates[row])) as RDF.Quad_Predicate,
        terms.termOf(dictionary.objectKey(objects[row])) as RDF.Quad_Object,
        graph,
      );
    }
    return quads;
  }
}
