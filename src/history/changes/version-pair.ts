/** The triples of the two versions that are compared. */

import { Block, MAX_ROWS } from '../../../layers/block.js';
import {
  GRAPH,
  OBJECT,
  PLACES,
  type Place,
  PREDICATE,
  SUBJECT,
} from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { atVersion, HOLDS, type VersionFilter } from '../../../layers/ver/ver-layer.js';
import { ALL_TRIPLES, type IdPattern } from '../../query/id-pattern.js';
import { type Page, Selection } from '../../query/selection.js';
import type { Store } from '../../query/store.js';
import { SparseArray } from './sparse-array.js';
import type { KeyedTerm, TermTable } from './terms.js';

export const BEFORE = 0;
export const AFTER = 1;
export type Side = typeof BEFORE | typeof AFTER;
export const SIDES: readonly Side[] = [BEFORE, AFTER];

/** There is one such object for each triple, so triples too can be compared by identity. */
export interface Triple {
  /** Its tripleID. */
  readonly id: number;
  readonly subject: KeyedTerm;
  readonly predicate: KeyedTerm;
  readonly object: KeyedTerm;
  readonly graph: KeyedTerm;
  /** The only side on which it holds; undefined if it holds on both. */
  readonly onlyOn: Side | undefined;
}

export function holdsOn({ onlyOn }: Triple, side: Side): boolean {
  return onlyOn === undefined || onlyOn === side;
}

/** A place that is left out matches any term. */
export interface TriplePattern {
  readonly subject?: KeyedTerm | undefined;
  readonly predicate?: KeyedTerm | undefined;
  readonly object?: KeyedTerm | undefined;
}

/** A row that is kept as integers has its tripleID, and then the ID in each place. */
export const ROW_INTS = 1 + PLACES.length;

const NO_TRIPLE: VersionFilter = {
  verdict: () => 0,
  count: () => 0,
  collect(_, end, block): number {
    block.length = 0;
    return end;
  },
};

const block = new Block();
const keys = new Int32Array(MAX_ROWS);

export class VersionPair {
  readonly store: Store;
  readonly versions: readonly [number, number];
  /** Passes the triples that hold on one side only. */
  readonly changeFilter: VersionFilter;
  private readonly sideFilters: readonly VersionFilter[];
  private readonly rangeFilter: VersionFilter;
  private readonly triples = new SparseArray<Triple>();

  /** Version -1 is empty, and can only be `from`. */
  constructor(
    readonly terms: TermTable,
    from: number,
    to: number,
  ) {
    const { store } = terms.queries;
    const { ver } = store;
    this.store = store;
    this.versions = [from, to];
    const after = ver.filter(atVersion(to));
    this.sideFilters = [from < 0 ? NO_TRIPLE : ver.filter(atVersion(from)), after];
    this.changeFilter = from < 0 ? after : ver.filter({ kind: 'diff', from, to });
    this.rangeFilter =
      from < 0
        ? after
        : ver.filter({ kind: 'any', from: Math.min(from, to), to: Math.max(from, to) });
  }

  /** The rows of the exact diff. */
  rows(pattern: IdPattern, page: Page = {}): Triple[] {
    return this.read(new Selection(this.store, pattern, this.changeFilter).page(page));
  }

  /** The matches that hold on both sides. */
  kept(pattern: IdPattern): Triple[] {
    return this.read(this.select(AFTER, pattern)).filter(({ onlyOn }) => onlyOn === undefined);
  }

  /** The rows whose subjects are blank. */
  blankRows(): Triple[] {
    const isBlank = (id: number): boolean => this.terms.isBlankKey(this.store.keyOf(SUBJECT, id));
    return this.read(new Selection(this.store, ALL_TRIPLES, this.changeFilter), isBlank);
  }

  /** The keys of the subjects that have the key as a value. It decodes no term. */
  referrersOf(key: number, side: Side): number[] {
    const object = this.store.idOfIdentity(OBJECT, key);
    const selection = this.select(side, { ...ALL_TRIPLES, object, possible: object !== NONE });
    const found: number[] = [];
    while (selection.next(block)) {
      for (let row = 0; row < block.length; row++) {
        found.push(this.store.keyOf(SUBJECT, block.subjects[row]));
      }
    }
    return found;
  }

  changed(pattern: TriplePattern): Triple[] {
    return this.rows(this.resolve(pattern));
  }

  onEither(pattern: TriplePattern): Triple[] {
    return this.read(new Selection(this.store, this.resolve(pattern), this.rangeFilter));
  }

  on(side: Side, pattern: TriplePattern, limit?: number): Triple[] {
    return this.read(this.select(side, this.resolve(pattern)).page({ limit }));
  }

  /** It decodes no term. */
  has(side: Side, pattern: IdPattern): boolean {
    return this.select(side, pattern).page({ limit: 1 }).nextIds(block);
  }

  /** Whether the side has any statement about the term. */
  describes(side: Side, subject: KeyedTerm): boolean {
    return this.has(side, this.resolve({ subject }));
  }

  uses(side: Side, term: KeyedTerm): boolean {
    return [{ subject: term }, { predicate: term }, { object: term }].some((pattern) =>
      this.has(side, this.resolve(pattern)),
    );
  }

  /** The triple of the row that starts at `at`. Undefined if it holds on neither side. */
  tripleAt(ids: ArrayLike<number>, at: number): Triple | undefined {
    const [id, start] = [ids[at], at + 1];
    const known = this.triples.get(id);
    if (known) return known;
    const wasThere = this.sideFilters[BEFORE].verdict(id) === HOLDS;
    const isThere = this.sideFilters[AFTER].verdict(id) === HOLDS;
    if (!wasThere && !isThere) return undefined;
    const triple: Triple = {
      id,
      subject: this.termIn(SUBJECT, ids[start + SUBJECT]),
      predicate: this.termIn(PREDICATE, ids[start + PREDICATE]),
      object: this.termIn(OBJECT, ids[start + OBJECT]),
      graph: this.termIn(GRAPH, ids[start + GRAPH]),
      onlyOn: wasThere && isThere ? undefined : isThere ? AFTER : BEFORE,
    };
    this.triples.set(id, triple);
    return triple;
  }

  private termIn(place: Place, id: number): KeyedTerm {
    return this.terms.of(this.store.identityOf(place, id));
  }

  private select(side: Side, pattern: IdPattern): Selection {
    return new Selection(this.store, pattern, this.sideFilters[side]);
  }

  private resolve(pattern: TriplePattern): IdPattern {
    let possible = true;
    const idOf = (place: Place, term: KeyedTerm | undefined): number => {
      if (!term) return NONE;
      const id = this.store.idOfIdentity(place, term.key);
      possible &&= id !== NONE;
      return id;
    };
    const subject = idOf(SUBJECT, pattern.subject);
    const predicate = idOf(PREDICATE, pattern.predicate);
    const object = idOf(OBJECT, pattern.object);
    return { ...ALL_TRIPLES, subject, predicate, object, possible };
  }

  private read(selection: Selection, takesSubject?: (id: number) => boolean): Triple[] {
    const found: Triple[] = [];
    const ids = [0, 0, 0, 0, 0];
    while (selection.next(block)) {
      if (takesSubject) {
        let kept = 0;
        for (let row = 0; row < block.length; row++) {
          if (takesSubject(block.subjects[row])) block.move(row, kept++);
        }
        block.length = kept;
      }
      this.prefetch(SUBJECT);
      this.prefetch(OBJECT);
      for (let row = 0; row < block.length; row++) {
        ids[0] = block.ids[row];
        for (const place of PLACES) ids[1 + place] = block.columns[place][row];
        const triple = this.tripleAt(ids, 0);
        if (triple) found.push(triple);
      }
    }
    return found;
  }

  private prefetch(place: Place): void {
    const column = block.columns[place];
    for (let row = 0; row < block.length; row++) keys[row] = this.store.keyOf(place, column[row]);
    this.terms.prefetch(keys, block.length);
  }
}
