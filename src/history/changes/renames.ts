/** The renames between two versions, by term. */

import { groupBy } from '../../common/group-by.js';
import { rowAt } from '../../query/version-lookup.js';
import { ELSEWHERE } from '../../query/versions.js';
import { findRenames, type Rename, startsOf } from './find-renames.js';
import { isNamed, type KeyedTerm } from './terms.js';
import type { Move } from './types.js';
import { AFTER, BEFORE, type VersionPair } from './version-pair.js';

export class Renames {
  /** By either of their terms. */
  private readonly byTerm = new Map<KeyedTerm, Rename | undefined>();
  /** The moves of whole namespaces, by either namespace. */
  private readonly moves: ReadonlyMap<string, readonly { move: Move }[]>;

  constructor(
    private readonly pair: VersionPair,
    readonly all: readonly Rename[],
  ) {
    for (const rename of all) this.byTerm.set(rename.from, rename).set(rename.to, rename);
    const moves = [...new Set(all.map(({ move }) => move))].filter(({ by }) => by === 'name');
    const ends = moves.flatMap((move) =>
      [move.from, move.to].map((namespace) => ({ namespace, move })),
    );
    this.moves = groupBy(ends, ({ namespace }) => namespace);
  }

  static between(pair: VersionPair): Renames {
    const [from, to] = pair.versions;
    const { added, removed } = rowAt(pair.store.versions, to);
    const isOneSided = from < 0 || (from + 1 === to && to < ELSEWHERE && added * removed === 0);
    return new Renames(pair, isOneSided ? [] : findRenames(pair));
  }

  get movedNamespaces(): string[] {
    return [...this.moves.keys()];
  }

  of(term: KeyedTerm): Rename | undefined {
    if (this.moves.size > 0 && !this.byTerm.has(term)) this.byTerm.set(term, this.follower(term));
    return this.byTerm.get(term);
  }

  /** What a term of the earlier version is called in the later one. */
  newNameOf(term: KeyedTerm): KeyedTerm {
    return this.of(term)?.to ?? term;
  }

  /** The term's other IRI, or the term itself. */
  partnerOf(term: KeyedTerm): KeyedTerm {
    const rename = this.of(term);
    return rename?.to === term ? rename.from : (rename?.to ?? term);
  }

  /** A term that is used but not described follows its namespace, if each version has only one of its IRIs. */
  private follower(term: KeyedTerm): Rename | undefined {
    if (!isNamed(term)) return undefined;
    const { pair } = this;
    const iri = term.term.value;
    const found = startsOf(iri).flatMap((start) =>
      (this.moves.get(start) ?? []).flatMap(({ move }): Rename[] => {
        const [from, to] = [move.from, move.to].map((own) =>
          pair.terms.named(own + iri.slice(start.length)),
        );
        if (!from || !to || pair.uses(AFTER, from) || pair.uses(BEFORE, to)) return [];
        return pair.describes(BEFORE, from) || pair.describes(AFTER, to)
          ? []
          : [{ from, to, move }];
      }),
    );
    return found.length === 1 ? found[0] : undefined;
  }
}
