/** The look-ups that questions about terms share. One lasts for one run of a question. */

import { PLACES } from '../../../layers/dictionary/dictionary.js';
import { VrdfError } from '../../common/vrdf-error.js';
import { Labels } from '../../history/changes/labels.js';
import { type KeyedTerm, TermTable } from '../../history/changes/terms.js';
import type { LabelledTerm } from '../../history/changes/types.js';
import {
  AFTER,
  type Triple,
  type TriplePattern,
  VersionPair,
} from '../../history/changes/version-pair.js';
import { RULES } from '../../history/vocabularies/rules.js';
import { prefixesFor } from '../../query/prefixes.js';
import type { Queries } from '../../query/queries.js';
import { parseTermOrPattern } from '../../terms/pattern-text.js';

/** A blank node that is nested deeper than this has no owner. */
const MAX_CLIMB = 64;

export class TermReader {
  readonly terms: TermTable;
  private readonly pairs = new Map<number, VersionPair>();
  private readonly labels = new Map<number, Labels>();

  constructor(
    readonly queries: Queries,
    readonly isRemote: boolean,
  ) {
    this.terms = new TermTable(queries);
  }

  /** Maps independent look-ups. Those in a remote archive share their round trips. */
  all<Item, Found>(items: readonly Item[], lookUp: (item: Item) => Found): Found[] {
    this.queries.store.rehearse?.(items, lookUp);
    return items.map((item) => lookUp(item));
  }

  /** The term that the text stands for, if the archive has it. An IRI may lack its brackets. */
  find(text: string): KeyedTerm | undefined {
    const { store } = this.queries;
    for (const form of [text, `<${text}>`]) {
      const spelled = this.parse(form);
      if (spelled === undefined) continue;
      store.rehearse?.(PLACES, (place) => store.idOf(place, spelled));
      const found = this.terms.find(spelled);
      if (found) return found;
    }
    return undefined;
  }

  /** Its `AFTER` side is the version. */
  pairAt(version: number): VersionPair {
    const pair = this.pairs.get(version) ?? new VersionPair(this.terms, -1, version);
    this.pairs.set(version, pair);
    return pair;
  }

  labelsAt(version: number): Labels {
    const labels = this.labels.get(version) ?? new Labels(this.pairAt(version));
    this.labels.set(version, labels);
    return labels;
  }

  triples(version: number, pattern: TriplePattern, limit?: number): Triple[] {
    return this.pairAt(version).on(AFTER, pattern, limit);
  }

  withPredicate(version: number, iri: string, pattern: TriplePattern, limit?: number): Triple[] {
    const predicate = this.terms.predicate(iri);
    return predicate ? this.triples(version, { ...pattern, predicate }, limit) : [];
  }

  labelled(node: KeyedTerm, version: number): LabelledTerm {
    const { term } = node;
    return {
      term,
      label: this.labelsAt(version).textOf(node, AFTER) ?? RULES.knownLabels.get(term.value),
    };
  }

  /** The statement of a named term that has the blank node somewhere in its value. */
  ownerOf(node: KeyedTerm, version: number): Triple | undefined {
    let object = node;
    for (let step = 0; step < MAX_CLIMB; step++) {
      const triple = this.triples(version, { object }, 1).at(0);
      if (!triple?.subject.isBlank) return triple;
      object = triple.subject;
    }
    return undefined;
  }

  private parse(text: string): string | undefined {
    const { store } = this.queries;
    try {
      const part = parseTermOrPattern(text, prefixesFor(store, text));
      return typeof part === 'string' ? part : undefined;
    } catch (error) {
      if (error instanceof VrdfError && error.code === 'BAD_PATTERN') return undefined;
      throw error;
    }
  }
}
