import type * as RDF from '@rdfjs/types';
import { Block } from '../layers/block.js';
import { EVERY_TRIPLE, HOLDS, TurnLists, type VersionTest } from '../layers/ver/ver-layer.js';
import type { VersionInfo } from './format/version-table.js';
import { type ArchiveInfo, describe } from './query/info.js';
import { rangesOf, type VersionRange } from './query/ranges.js';
import { checkPage, LazyResults, type Results } from './query/results.js';
import { type Page, Selection } from './query/selection.js';
import { type Selector, Selectors } from './query/selectors.js';
import type { Store } from './query/store.js';
import { type Pattern, TermCache } from './query/term-cache.js';
import { factory } from './terms/to-rdfjs.js';

export interface DiffRow {
  readonly quad: RDF.Quad;
  readonly added: boolean;
}

export interface VerRow {
  readonly quad: RDF.Quad;
  readonly versions: VersionRange[];
}

/** A read-only history of an RDF graph. It holds no file open, so there is nothing to close. */
export class Archive {
  readonly #store: Store;
  readonly #selectors: Selectors;
  readonly #terms: TermCache;
  /** Every batch is turned into rows at once, so all open results can share one block. */
  readonly #block = new Block();
  readonly #turns = new TurnLists();

  /** @internal */
  constructor(store: Store) {
    this.#store = store;
    this.#selectors = new Selectors(store.versions);
    this.#terms = new TermCache(store);
  }

  get versions(): readonly VersionInfo[] {
    return this.#store.guard(() => this.#store.versions.rows);
  }

  info(): ArchiveInfo {
    return this.#store.guard(() => describe(this.#store));
  }

  /** The index of the version that a selector names. */
  indexOf(version?: Selector | null): number {
    return this.#store.guard(() => this.#selectors.resolve(version));
  }

  /** The matches that hold at a version; the latest by default. */
  mat(pattern?: Pattern | null, version?: Selector | null, page?: Page): Results<RDF.Quad> {
    const index = this.indexOf(version);
    const test = { kind: 'any', from: index, to: index } as const;
    return this.#select(pattern, test, page, (row) => this.#quad(row));
  }

  /** The matches that hold at exactly one of two versions, which may come in either order. */
  diff(
    pattern: Pattern | null | undefined,
    from: Selector,
    to: Selector,
    page?: Page,
  ): Results<DiffRow> {
    const test = { kind: 'diff', from: this.indexOf(from), to: this.indexOf(to) } as const;
    return this.#select(pattern, test, page, (row) => ({
      quad: this.#quad(row),
      added: this.#block.verdicts[row] === HOLDS,
    }));
  }

  /** The matches of all versions, each with the versions at which it holds. */
  ver(pattern?: Pattern | null, page?: Page): Results<VerRow> {
    const within: VersionRange = [0, this.#store.versions.count - 1];
    return this.#select(pattern, undefined, page, (row) => {
      if (row === 0) this.#store.ver.readTurns(this.#block, this.#turns);
      return { quad: this.#quad(row), versions: rangesOf(this.#turns, row, within) };
    });
  }

  #select<Row>(
    pattern: Pattern | null | undefined,
    test: VersionTest | undefined,
    page: Page | undefined,
    rowAt: (row: number) => Row,
  ): Results<Row> {
    const store = this.#store;
    const block = this.#block;
    const wanted = checkPage(page);
    const ids = store.guard(() => this.#terms.resolve(pattern));
    const select = (): Selection =>
      new Selection(store, ids, test ? store.ver.filter(test) : EVERY_TRIPLE);
    return new LazyResults(
      store,
      () => {
        const selection = select().page(wanted);
        return () => {
          if (!selection.next(block)) return undefined;
          const rows = new Array<Row>(block.length);
          for (let row = 0; row < rows.length; row++) rows[row] = rowAt(row);
          return rows;
        };
      },
      () => select().count(block),
    );
  }

  #quad(row: number): RDF.Quad {
    const { dictionary } = this.#store;
    const { subjects, predicates, objects } = this.#block;
    const terms = this.#terms;
    return factory.quad(
      terms.termOf(subjects[row]) as RDF.Quad_Subject,
      terms.termOf(dictionary.predicateKey(predicates[row])) as RDF.Quad_Predicate,
      terms.termOf(dictionary.objectKey(objects[row])) as RDF.Quad_Object,
    );
  }
}
