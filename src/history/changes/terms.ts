/** One object for each term of an archive, so that terms can be compared and hashed by identity. */

import type * as RDF from '@rdfjs/types';
import { GRAPH, PLACES, PREDICATE } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import type { Queries } from '../../query/queries.js';
import { keysStartingWith, rangesStartingWith } from '../../query/term-order.js';
import { spell } from '../../terms/from-rdfjs.js';
import { SparseArray } from './sparse-array.js';

export interface KeyedTerm {
  /** As `Store.identityOf` gives it: the same in every place of a triple. */
  readonly key: number;
  readonly term: RDF.Term;
  readonly isBlank: boolean;
}

export function isNamed({ term }: KeyedTerm): boolean {
  return term.termType === 'NamedNode';
}

export class TermTable {
  private readonly byKey = new SparseArray<KeyedTerm>();
  private readonly byText = new Map<string, KeyedTerm | undefined>();
  private readonly predicates = new Map<string, KeyedTerm | undefined>();
  private readonly strangers = new Map<string, KeyedTerm>();
  private blankFlags: Uint8Array | undefined;
  private labelsInTripleTerms: Set<string> | undefined;

  constructor(readonly queries: Queries) {}

  of(key: number): KeyedTerm {
    let known = this.byKey.get(key);
    if (!known) {
      const term = this.queries.terms.termOf(key);
      this.byKey.set(key, (known = { key, term, isBlank: term.termType === 'BlankNode' }));
    }
    return known;
  }

  /** Decodes the new ones among many keys together, which is faster than one by one. It reorders `keys`. */
  prefetch(keys: Int32Array, count: number): void {
    let wanted = 0;
    for (let i = 0; i < count; i++) if (!this.byKey.get(keys[i])) keys[wanted++] = keys[i];
    if (wanted > 1) this.queries.terms.prefetch(keys, wanted);
  }

  /** It decodes no term. */
  isBlankKey(key: number): boolean {
    if (!this.blankFlags) {
      const { store } = this.queries;
      this.blankFlags = new Uint8Array(store.dictionary.size);
      for (const [first, end] of rangesStartingWith(store, '_:')) {
        this.blankFlags.fill(1, first, end);
      }
    }
    return this.blankFlags[key] === 1;
  }

  /** `text` is N-Triples. Undefined if no version has the term. */
  find(text: string): KeyedTerm | undefined {
    if (this.byText.has(text)) return this.byText.get(text);
    const { store } = this.queries;
    let found: KeyedTerm | undefined;
    for (const place of PLACES) {
      const id = store.idOf(place, text);
      if (id === NONE) continue;
      found = this.of(store.identityOf(place, id));
      break;
    }
    this.byText.set(text, found);
    return found;
  }

  /** Like `find`, but a term that occurs only inside triple terms gets a key that matches nothing. */
  findOrMake(term: RDF.Term): KeyedTerm {
    const text = spell(term);
    let found = this.find(text) ?? this.strangers.get(text);
    if (!found) {
      const key = this.queries.store.dictionary.size + this.strangers.size;
      this.strangers.set(text, (found = { key, term, isBlank: term.termType === 'BlankNode' }));
    }
    return found;
  }

  named(iri: string): KeyedTerm | undefined {
    return this.find(`<${iri}>`);
  }

  /** Like `named`, but it looks only among the predicates, which are few. */
  predicate(iri: string): KeyedTerm | undefined {
    if (!this.predicates.has(iri)) {
      const { store } = this.queries;
      const id = store.idOf(PREDICATE, `<${iri}>`);
      this.predicates.set(iri, id === NONE ? undefined : this.of(store.identityOf(PREDICATE, id)));
    }
    return this.predicates.get(iri);
  }

  /** The triple terms whose subject is `text`. */
  tripleTermsAbout(text: string): KeyedTerm[] {
    return Array.from(keysStartingWith(this.queries.store, `<<( ${text} `), (key) => this.of(key));
  }

  /** Whether a blank node is used where no pattern finds it: as the name of a graph, or inside a triple term. */
  isPinned({ key, term }: KeyedTerm): boolean {
    const { store } = this.queries;
    this.labelsInTripleTerms ??= new Set(
      [...keysStartingWith(store, '<<(')].flatMap(
        (own) => store.textOf(own).match(/(?<= _:)\S+/g) ?? [],
      ),
    );
    return this.labelsInTripleTerms.has(term.value) || store.idOfIdentity(GRAPH, key) !== NONE;
  }
}
