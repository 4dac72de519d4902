/** The results of Mat, Diff and Ver: the matches of one pattern, as rows of RDF/JS terms. */

import type * as RDF from '@rdfjs/types';
import type { Block } from '../../layers/block.js';
import { HOLDS, type TurnLists, type VersionTest } from '../../layers/ver/ver-layer.js';
import { factory } from '../terms/to-rdfjs.js';
import type { IdPattern } from './id-pattern.js';
import { rangesOf, type VersionRange } from './ranges.js';
import { type Batches, LazyResults } from './results.js';
import { type Page, Selection } from './selection.js';
import type { Store } from './store.js';
import type { TermCache } from './term-cache.js';

export interface DiffRow {
  readonly quad: RDF.Quad;
  readonly added: boolean;
}

export interface VerRow {
  readonly quad: RDF.Quad;
  readonly versions: VersionRange[];
}

/**
 * Scratch space for queries. Each batch is turned into rows at once, so all open results of an archive can
 * share it.
 */
export interface QueryScratch {
  readonly store: Store;
  readonly terms: TermCache;
  readonly block: Block;
  readonly turns: TurnLists;
}

export interface RowMaker<Row> {
  /** The rows of the scratch block. */
  rowsOf(scratch: QueryScratch): Row[];
}

export class QuadRows implements RowMaker<RDF.Quad> {
  constructor(private readonly graph: RDF.Quad_Graph) {}

  rowsOf({ terms, block }: QueryScratch): RDF.Quad[] {
    return terms.quadsOf(block, this.graph);
  }
}

export const MAT_ROWS = new QuadRows(factory.defaultGraph());

export const DIFF_ROWS: RowMaker<DiffRow> = {
  rowsOf(scratch) {
    const quads = MAT_ROWS.rowsOf(scratch);
    const rows = new Array<DiffRow>(quads.length);
    for (let row = 0; row < quads.length; row++) {
      rows[row] = { quad: quads[row], added: scratch.block.verdicts[row] === HOLDS };
    }
    return rows;
  },
};

export class VerRows implements RowMaker<VerRow> {
  constructor(private readonly within: VersionRange) {}

  rowsOf(scratch: QueryScratch): VerRow[] {
    const { store, block, turns } = scratch;
    store.ver.readTurns(block, turns);
    const quads = MAT_ROWS.rowsOf(scratch);
    const rows = new Array<VerRow>(quads.length);
    for (let row = 0; row < quads.length; row++) {
      rows[row] = { quad: quads[row], versions: rangesOf(turns, row, this.within) };
    }
    return rows;
  }
}

class PatternBatches<Row> implements Batches<Row> {
  constructor(
    private readonly scratch: QueryScratch,
    private readonly selection: Selection,
    private readonly maker: RowMaker<Row>,
  ) {}

  next(): Row[] | undefined {
    return this.selection.next(this.scratch.block) ? this.maker.rowsOf(this.scratch) : undefined;
  }
}

export class PatternResults<Row> extends LazyResults<Row> {
  constructor(
    private readonly scratch: QueryScratch,
    private readonly pattern: IdPattern,
    private readonly test: VersionTest | undefined,
    private readonly page: Page,
    private readonly maker: RowMaker<Row>,
  ) {
    super(scratch.store);
  }

  protected start(): Batches<Row> {
    return new PatternBatches(this.scratch, this.select().page(this.page), this.maker);
  }

  protected countAll(): number {
    return this.select().count(this.scratch.block);
  }

  private select(): Selection {
    const { store, test } = this;
    return new Selection(store, this.pattern, test ? store.ver.filter(test) : store.everHeld());
  }
}
