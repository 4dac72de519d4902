/**
 * Finds the terms that live on under another IRI. A candidate is a term that only the earlier version
 * describes, with one that only the later version describes. They are paired by their local names if a
 * whole namespace has moved, and otherwise by their labels. Either way, what is said of them must be alike.
 */

import { Block } from '../../../layers/block.js';
import { SUBJECT } from '../../../layers/dictionary/dictionary.js';
import { REMOVED } from '../../../layers/ver/ver-layer.js';
import { groupBy } from '../../common/group-by.js';
import { ALL_TRIPLES } from '../../query/id-pattern.js';
import { Selection } from '../../query/selection.js';
import { oboIdOf } from '../../terms/obo.js';
import { localStartOf } from '../reading.js';
import { RDF_TYPE } from '../vocabularies/vocabulary.js';
import { Labels } from './labels.js';
import { isNamed, type KeyedTerm } from './terms.js';
import type { Move } from './types.js';
import { AFTER, BEFORE, SIDES, type Side, type VersionPair } from './version-pair.js';

export interface Rename {
  readonly from: KeyedTerm;
  readonly to: KeyedTerm;
  readonly move: Move;
}

type Candidate = readonly [from: KeyedTerm, to: KeyedTerm];

/** A local name that this many namespaces have says nothing about which became which. */
const MAX_NAMESAKES = 8;
const MAX_HOLDERS = 16;
/** How many of a namespace's terms are compared, to tell whether it has moved. */
const SAMPLE = 32;

function split({ term: { value } }: KeyedTerm): [namespace: string, local: string] {
  const start = value.length - (oboIdOf(value)?.local.length ?? value.length - localStartOf(value));
  return [value.slice(0, start), value.slice(start)];
}

const namespaceOf = (term: KeyedTerm): string => split(term)[0];
const localNameOf = (term: KeyedTerm): string => split(term)[1];

/** What is said of a term, in words that survive a move: texts, and the labels or local names of IRIs. */
interface Profile {
  readonly types: ReadonlySet<string>;
  readonly values: ReadonlySet<string>;
}

function countShared(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let count = 0;
  for (const item of a) if (b.has(item)) count++;
  return count;
}

const block = new Block();

/** The IDs of the subjects that have lost triples, and of those that have gained some. */
function changedSubjects(pair: VersionPair): [Set<number>, Set<number>] {
  const subjects: [Set<number>, Set<number>] = [new Set(), new Set()];
  const selection = new Selection(pair.store, ALL_TRIPLES, pair.changeFilter);
  while (selection.next(block)) {
    for (let row = 0; row < block.length; row++) {
      subjects[block.verdicts[row] === REMOVED ? BEFORE : AFTER].add(block.subjects[row]);
    }
  }
  return subjects;
}

class Finder {
  readonly renames: Rename[] = [];
  /** By default, so that `--language` does not change what is paired. */
  private readonly labels: Labels;
  private readonly paired = new Set<KeyedTerm>();

  constructor(private readonly pair: VersionPair) {
    this.labels = new Labels(pair);
    const subjects = changedSubjects(pair);
    const describedOnlyOn = (side: Side, other: Side): KeyedTerm[] =>
      [...subjects[side]]
        .filter(
          (id) => !subjects[other].has(id) && !pair.has(other, { ...ALL_TRIPLES, subject: id }),
        )
        .map((id) => pair.terms.of(pair.store.identityOf(SUBJECT, id)))
        .filter(isNamed);
    const gone = describedOnlyOn(BEFORE, AFTER);
    if (gone.length > 1) this.pairByName(gone, describedOnlyOn(AFTER, BEFORE));
    this.pairByLabel(gone.filter((term) => !this.paired.has(term)));
  }

  private pairByName(gone: readonly KeyedTerm[], fresh: readonly KeyedTerm[]): void {
    const namesakes = groupBy(fresh, localNameOf);
    const candidates = gone.flatMap((from) => {
      const others = namesakes.get(localNameOf(from)) ?? [];
      return others.length > MAX_NAMESAKES ? [] : others.map((to): Candidate => [from, to]);
    });
    const accepted = byNamespaces(candidates).flatMap((group) => {
      if (group.length < 2) return [];
      const sample = group.filter((_, i) => i % Math.ceil(group.length / SAMPLE) === 0);
      const alike = sample.filter((own) => this.haveSameLabel(own) || this.areAlike(own));
      if (alike.length < 2 || 2 * alike.length < sample.length) return [];
      return group.filter((own) => !this.hasLabelOfAnother(own));
    });
    this.accept(accepted, 'name');
  }

  private pairByLabel(gone: readonly KeyedTerm[]): void {
    const candidates = gone.flatMap((from): Candidate[] => {
      const to = this.heirOfLabel(from);
      return to && !this.paired.has(to) && this.shareType([from, to]) ? [[from, to]] : [];
    });
    const accepted = byNamespaces(candidates).flatMap((group) => {
      const alike = group.filter((own) => this.areAlike(own));
      // Where a whole ontology gets new IDs, a term that is also edited is no less sure.
      return alike.length >= 3 && 3 * alike.length >= 2 * group.length ? group : alike;
    });
    this.accept(accepted, 'label');
  }

  /** A term that is in two candidates is doubtful, and stays unpaired. */
  private accept(candidates: readonly Candidate[], by: Move['by']): void {
    const uses = groupBy(candidates.flat(), (term) => term);
    const sure = candidates.filter((own) => own.every((term) => uses.get(term)?.length === 1));
    for (const group of byNamespaces(sure)) {
      const [from, to] = group[0].map(namespaceOf);
      const move = { from, to, by, terms: group.length };
      for (const own of group) {
        this.renames.push({ from: own[0], to: own[1], move });
        this.paired.add(own[0]).add(own[1]);
      }
    }
  }

  /** The one new term that has the label of a term that is gone. */
  private heirOfLabel(from: KeyedTerm): KeyedTerm | undefined {
    const label = this.labels.tripleOf(from, BEFORE);
    const holders = label ? this.labels.holdersOf(label, AFTER, MAX_HOLDERS) : [];
    const heirs = holders.filter((term) => isNamed(term) && !this.pair.describes(BEFORE, term));
    return holders.length < MAX_HOLDERS && heirs.length === 1 ? heirs[0] : undefined;
  }

  /** Numbers may be dealt out anew in the new namespace. The labels then show it. */
  private hasLabelOfAnother(candidate: Candidate): boolean {
    return !this.haveSameLabel(candidate) && this.heirOfLabel(candidate[0]) !== undefined;
  }

  private haveSameLabel(candidate: Candidate): boolean {
    const [a, b] = SIDES.map((side) => this.labels.tripleOf(candidate[side], side)?.object);
    return a !== undefined && a.term.value === b?.term.value;
  }

  private shareType(candidate: Candidate, profiles = this.profilesOf(candidate)): boolean {
    const [{ types: a }, { types: b }] = profiles;
    return a.size + b.size === 0 || countShared(a, b) > 0;
  }

  /** They share a type, and most of what else is said of the one that has less said of it. */
  private areAlike(candidate: Candidate): boolean {
    const profiles = this.profilesOf(candidate);
    const [{ values: a }, { values: b }] = profiles;
    const fewest = Math.min(a.size, b.size);
    const isBare = fewest === 0 && (a.size === b.size || this.haveSameLabel(candidate));
    return this.shareType(candidate, profiles) && (isBare || 2 * countShared(a, b) > fewest);
  }

  private profilesOf(candidate: Candidate): Profile[] {
    return SIDES.map((side) => {
      const subject = candidate[side];
      const label = this.labels.tripleOf(subject, side);
      const profile = { types: new Set<string>(), values: new Set<string>() };
      for (const triple of this.pair.on(side, { subject })) {
        const { predicate, object } = triple;
        if (triple === label || object.isBlank) continue;
        const words = isNamed(object)
          ? (this.labels.tripleOf(object, side)?.object.term.value ?? localNameOf(object))
          : object.term.value;
        (predicate.term.value === RDF_TYPE ? profile.types : profile.values).add(words);
      }
      return profile;
    });
  }
}

function byNamespaces(candidates: readonly Candidate[]): Candidate[][] {
  return [...groupBy(candidates, (own) => own.map(namespaceOf).join(' ')).values()];
}

export class Renames {
  /** By either of their terms. */
  private readonly byTerm = new Map<KeyedTerm, Rename | undefined>();
  private readonly moves: readonly Move[];

  constructor(
    private readonly pair: VersionPair,
    readonly all: readonly Rename[],
  ) {
    for (const rename of all) this.byTerm.set(rename.from, rename).set(rename.to, rename);
    this.moves = [...new Set(all.map(({ move }) => move))].filter(({ by }) => by === 'name');
  }

  static between(pair: VersionPair): Renames {
    const [from, to] = pair.versions;
    const { added, removed } = pair.store.versions.rows[to];
    const isOneSided = from < 0 || (from + 1 === to && added * removed === 0);
    return new Renames(pair, isOneSided ? [] : new Finder(pair).renames);
  }

  get movedNamespaces(): string[] {
    return this.moves.flatMap(({ from, to }) => [from, to]);
  }

  of(term: KeyedTerm): Rename | undefined {
    if (this.moves.length > 0 && !this.byTerm.has(term)) this.byTerm.set(term, this.follower(term));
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
    const [namespace, local] = split(term);
    const found = this.moves.flatMap((move): Rename[] => {
      if (move.from !== namespace && move.to !== namespace) return [];
      const [from, to] = [move.from, move.to].map((own) => pair.terms.named(own + local));
      if (!from || !to || pair.uses(AFTER, from) || pair.uses(BEFORE, to)) return [];
      return pair.describes(BEFORE, from) || pair.describes(AFTER, to) ? [] : [{ from, to, move }];
    });
    return found.length === 1 ? found[0] : undefined;
  }
}
