/** The labels of terms, as of either of two versions. */

import type * as RDF from '@rdfjs/types';
import { RULES } from '../vocabularies/rules.js';
import { isNamed, type KeyedTerm } from './terms.js';
import type { Side, Triple, VersionPair } from './version-pair.js';

/** A term with more labels than this may get one that is not the best. */
export const MAX_LABELS = 500;

const [ANY_LANGUAGE, NO_LANGUAGE, ENGLISH, RELATED_TO_WANTED, WANTED] = [0, 1, 2, 3, 4];

/** Higher is better. Tags are stored in lower case. `de` and `de-at` are related. */
export function rankOfLanguage(language: string, wanted?: string): number {
  if (language === '') return NO_LANGUAGE;
  if (language === wanted) return WANTED;
  const [main] = language.split('-', 1);
  if (main === wanted?.split('-', 1)[0]) return RELATED_TO_WANTED;
  return main === 'en' ? ENGLISH : ANY_LANGUAGE;
}

export class Labels {
  private readonly predicates: readonly KeyedTerm[];
  private readonly found = [0, 1].map(() => new Map<KeyedTerm, Triple | undefined>());

  constructor(
    private readonly pair: VersionPair,
    private readonly language?: string,
  ) {
    this.predicates = RULES.labels.flatMap((iri) => pair.terms.predicate(iri) ?? []);
  }

  /** The triple that gives the term its label on that side. */
  tripleOf(subject: KeyedTerm, side: Side): Triple | undefined {
    if (!isNamed(subject) && !subject.isBlank) return undefined;
    const found = this.found[side];
    if (!found.has(subject)) found.set(subject, this.search(subject, side));
    return found.get(subject);
  }

  textOf(subject: KeyedTerm, side: Side): string | undefined {
    return this.tripleOf(subject, side)?.object.term.value;
  }

  /** The subjects that have the same label on that side, by any predicate; at most `limit` for each. */
  holdersOf({ object }: Triple, side: Side, limit: number): KeyedTerm[] {
    const triples = this.predicates.flatMap((predicate) =>
      this.pair.on(side, { predicate, object }, limit),
    );
    return [...new Set(triples.map(({ subject }) => subject))];
  }

  /** The first predicate that has a label wins, unless only a later one has the wanted language. */
  private search(subject: KeyedTerm, side: Side): Triple | undefined {
    let chosen: Triple | undefined;
    for (const predicate of this.predicates) {
      let [best, bestRank]: [Triple | undefined, number] = [undefined, -1];
      for (const triple of this.pair.on(side, { subject, predicate }, MAX_LABELS)) {
        const { termType, language } = triple.object.term as RDF.Literal;
        const rank = termType === 'Literal' ? rankOfLanguage(language, this.language) : -1;
        if (rank > bestRank) [best, bestRank] = [triple, rank];
      }
      if (best && (this.language === undefined || bestRank >= RELATED_TO_WANTED)) return best;
      chosen ??= best;
    }
    return chosen;
  }
}
