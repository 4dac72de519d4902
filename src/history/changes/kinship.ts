/** The evidence that a term of the earlier version and one of the later version are the same term. */

import { countShared } from '../../common/comparing.js';
import { oboIdOf } from '../../terms/obo.js';
import { localStartOf } from '../reading.js';
import { RDF_TYPE } from '../vocabularies/vocabulary.js';
import { Labels } from './labels.js';
import { isNamed, type KeyedTerm } from './terms.js';
import { AFTER, BEFORE, SIDES, type VersionPair } from './version-pair.js';

export type Candidate = readonly [from: KeyedTerm, to: KeyedTerm];

/** A label that this many terms have says nothing about which became which. */
const MAX_HOLDERS = 16;
/** A text of this length is evidence by itself, whatever predicate has it. */
const TELLING_LENGTH = 20;

function namespaceLengthOf(iri: string): number {
  const id = oboIdOf(iri);
  return id ? iri.length - id.local.length : localStartOf(iri);
}

export const namespaceOf = ({ term: { value } }: KeyedTerm): string =>
  value.slice(0, namespaceLengthOf(value));
export const localNameOf = ({ term: { value } }: KeyedTerm): string =>
  value.slice(namespaceLengthOf(value));

/** What is said of a term, in words that survive a move: texts, and the labels or local names of IRIs. */
interface Profile {
  readonly types: ReadonlySet<string>;
  readonly others: ReadonlySet<string>;
}

export class Kinship {
  /** In the default language, so that `--language` does not change what is paired. */
  private readonly labels: Labels;

  constructor(private readonly pair: VersionPair) {
    this.labels = new Labels(pair);
  }

  /** The one new term that has the label of a term that is gone. */
  heirOfLabel(from: KeyedTerm): KeyedTerm | undefined {
    const label = this.labels.tripleOf(from, BEFORE);
    const holders = label ? this.labels.holdersOf(label, AFTER, MAX_HOLDERS) : [];
    const heirs = holders.filter((term) => isNamed(term) && !this.pair.describes(BEFORE, term));
    return holders.length < MAX_HOLDERS && heirs.length === 1 ? heirs[0] : undefined;
  }

  haveSameLabel(candidate: Candidate): boolean {
    const [a, b] = this.labelsOf(candidate);
    return a !== undefined && a === b;
  }

  /** The same local name may be given to another thing, or numbers may be dealt out anew. */
  isContradicted(candidate: Candidate): boolean {
    const [a, b] = this.labelsOf(candidate);
    if (a === undefined || a === b) return false;
    return (
      this.heirOfLabel(candidate[BEFORE]) !== undefined ||
      (b !== undefined && !this.shareType(candidate))
    );
  }

  shareType(candidate: Candidate, profiles = this.profilesOf(candidate)): boolean {
    const [{ types: a }, { types: b }] = profiles;
    return a.size + b.size === 0 || countShared(a, b) > 0;
  }

  /** They share a type, and most of what else is said of the one that has less said of it. */
  areAlike(candidate: Candidate): boolean {
    const profiles = this.profilesOf(candidate);
    const [{ others: a }, { others: b }] = profiles;
    const fewest = Math.min(a.size, b.size);
    const isBare = fewest === 0 && (a.size === b.size || this.haveSameLabel(candidate));
    return this.shareType(candidate, profiles) && (isBare || 2 * countShared(a, b) > fewest);
  }

  private labelsOf(candidate: Candidate): (string | undefined)[] {
    return SIDES.map((side) => this.labels.textOf(candidate[side], side));
  }

  private profilesOf(candidate: Candidate): Profile[] {
    return SIDES.map((side) => {
      const wordsOf = (own: KeyedTerm): string =>
        isNamed(own) ? (this.labels.textOf(own, side) ?? localNameOf(own)) : own.term.value;
      const subject = candidate[side];
      const label = this.labels.tripleOf(subject, side);
      const profile = { types: new Set<string>(), others: new Set<string>() };
      for (const triple of this.pair.on(side, { subject })) {
        const { predicate, object } = triple;
        if (triple === label || object.isBlank) continue;
        const words = wordsOf(object);
        if (predicate.term.value === RDF_TYPE) profile.types.add(words);
        else if (!isNamed(object) && words.length >= TELLING_LENGTH) profile.others.add(words);
        else profile.others.add(`${wordsOf(predicate)} ${words}`);
      }
      return profile;
    });
  }
}
