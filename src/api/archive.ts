/** The class that `openArchive` returns: the public face of `query/`. */

import type * as RDF from '@rdfjs/types';
import { VrdfError } from '../common/errors.js';
import type { VersionInfo } from '../format/version-table.js';
import type { Change } from '../query/changes.js';
import { type ArchiveInfo, describe } from '../query/info.js';
import type { Pattern, PatternTerm } from '../query/pattern-resolver.js';
import type { DiffRow, VerRow } from '../query/pattern-results.js';
import { Queries } from '../query/queries.js';
import type { VersionRange } from '../query/ranges.js';
import type { Results } from '../query/results.js';
import type { Page } from '../query/selection.js';
import type { RangeSelector, Selector, When } from '../query/selectors.js';
import type { Store } from '../query/store.js';
import type { TermCache } from '../query/term-cache.js';
import { validAt } from '../query/valid-time/view.js';
import { onBranch } from '../query/views.js';
import { VersionDataset } from '../rdfjs/dataset.js';
import { type ArchiveSource, type MakeStream, VersionedSource } from '../rdfjs/source.js';
import { verifyStore } from '../verify/verify.js';

export interface JoinPattern extends Pattern {
  /** The version at which it must hold, the latest by default; or a variable, like `'?when'`. */
  readonly at?: Selector | RDF.Variable | null | undefined;
}

/** A term for each variable, and ranges for each version variable. The keys are the names without the `?`. */
export type Bindings<VersionVariable extends string = never> = Readonly<
  Record<VersionVariable, VersionRange[]> & Record<string, RDF.Term>
>;

export interface ValidTimeOptions {
  /** The predicates that give the start and the end of a period, in place of schema.org's. */
  readonly validFrom?: PatternTerm;
  readonly validThrough?: PatternTerm;
  /** Called if some values are no times, or if no quad has a period. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

type VersionVariableOf<Item> = Item extends { readonly at: `?${infer Name}` } ? Name : never;

/** @internal Gives this package's own modules the queries of an open archive, even from another bundle. */
export const QUERIES = Symbol.for('vrdf.queries');

/** A read-only history of an RDF dataset. Unless it was opened as `lazy`, it need not be closed. */
export class Archive {
  readonly #queries: Queries;
  readonly #makeStream: MakeStream;

  /** @internal */
  constructor(store: Store, makeStream: MakeStream, terms?: TermCache) {
    this.#queries = new Queries(store, terms);
    this.#makeStream = makeStream;
  }

  /** @internal */
  get [QUERIES](): Queries {
    return this.#queries;
  }

  get versions(): readonly VersionInfo[] {
    const { store } = this.#queries;
    return store.guard(() => store.versions.described);
  }

  /**
   * One branch as a linear history, whose indexes count along it. An archive that has just been opened is
   * its main branch. A view shares the file, so closing either closes both.
   */
  branch(name: string): Archive {
    return this.#view((store) => onBranch(store, name));
  }

  /** A view that hides each quad in the versions in which it has periods, and none of them contains the time. */
  validAt(time: string | Date, options: ValidTimeOptions = {}): Archive {
    const [validFrom, validThrough] = [options.validFrom, options.validThrough].map((predicate) =>
      predicate ? this.#queries.patterns.spellPattern({ predicate })[1] : undefined,
    );
    return this.#view((store) =>
      validAt(store, time, { validFrom, validThrough }, options.onWarning),
    );
  }

  info(): ArchiveInfo {
    const { store } = this.#queries;
    return store.guard(() => describe(store));
  }

  /**
   * Reads everything, and throws unless the structures agree with each other and with each
   * version's digest.
   */
  verify(): void {
    verifyStore(this.#queries.store.stored);
  }

  /** Closes the file, if one is open. Later queries throw. */
  close(): void {
    this.#queries.store.close();
  }

  /**
   * The index of the version that a selector names. For a version of another branch, it is a large number
   * that selects the version again, but is no index of `versions`.
   */
  indexOf(version?: Selector | null): number {
    const { store, selectors } = this.#queries;
    try {
      return selectors.resolve(version);
    } catch (error) {
      throw store.explain(error);
    }
  }

  /** The matches that hold at a version (the latest by default), or at any or all of a range. */
  mat(pattern?: Pattern | null, version?: When | null, page?: Page): Results<RDF.Quad> {
    const { store, selectors } = this.#queries;
    try {
      return this.#queries.mat(pattern, selectors.resolveWhen(version), page);
    } catch (error) {
      throw store.explain(error);
    }
  }

  /** The matches that hold at exactly one of two versions, which may come in either order. */
  diff(
    pattern: Pattern | null | undefined,
    from: Selector,
    to: Selector,
    page?: Page,
  ): Results<DiffRow> {
    return this.#queries.diff(pattern, this.indexOf(from), this.indexOf(to), page);
  }

  /**
   * The matches of all versions, or of those `within` a range, each with the versions at which it
   * holds.
   */
  ver(
    pattern?: Pattern | null,
    page?: Page & { readonly within?: RangeSelector | undefined },
  ): Results<VerRow> {
    const { store, selectors } = this.#queries;
    const within = page?.within;
    return this.#queries.ver(
      pattern,
      within === undefined ? within : store.guard(() => selectors.resolveWithin(within)),
      page,
    );
  }

  /** The versions at which the matches change, in order. */
  changes(pattern?: Pattern | null): Change[] {
    return this.#queries.changes(pattern);
  }

  /** The ways to bind the variables so that every pattern holds at its version. */
  join<const Patterns extends readonly JoinPattern[]>(
    patterns: Patterns,
    page?: Page,
  ): Results<Bindings<VersionVariableOf<Patterns[number]>>> {
    if (!Array.isArray(patterns)) {
      throw new VrdfError('BAD_PATTERN', 'a join is an array of patterns.');
    }
    const queries = this.#queries;
    const inputs = patterns.map((pattern: JoinPattern) => ({
      pattern: queries.patterns.spellPattern(pattern),
      at: this.#versionOrVariable(pattern.at),
    }));
    return queries.join(queries.plan(inputs), page) as Results<never>;
  }

  /**
   * An RDF/JS source of one version, the latest by default. In an archive without named graphs,
   * each version is also the graph `<version:N>`.
   */
  source(version?: Selector | null): ArchiveSource {
    return new VersionedSource(this.#queries, this.#makeStream, this.indexOf(version));
  }

  /** One version as a read-only RDF/JS dataset. */
  dataset(version?: Selector | null): RDF.DatasetCore {
    return new VersionDataset(this.#queries, this.indexOf(version), {});
  }

  #view(make: (store: Store) => Store): Archive {
    const { store, terms } = this.#queries;
    return new Archive(
      store.guard(() => make(store)),
      this.#makeStream,
      terms,
    );
  }

  #versionOrVariable(at: JoinPattern['at']): number | string {
    if (typeof at === 'string' && /^\?./.test(at)) return at.slice(1);
    return typeof at === 'object' && at !== null && 'termType' in at ? at.value : this.indexOf(at);
  }
}
