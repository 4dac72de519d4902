/**
 * Gathers the part of the two versions that must be read to explain some rows of their diff. It has each
 * group of linked blank nodes whole, and a triple that holds on both sides counts on both. So whatever
 * cancels within the excerpt cancels in the versions too. The time follows the rows and the groups they touch.
 */

import type { Rules } from '../vocabularies/rules.js';
import { annotationNodeOf, annotationPatternsOf, type Links } from './annotation-nodes.js';
import type { Renames } from './renames.js';
import { SparseArray } from './sparse-array.js';
import { isNamed, type KeyedTerm } from './terms.js';
import { holdsOn, SIDES, type Side, type Triple, type VersionPair } from './version-pair.js';

export interface Excerpt {
  /** The triples whose subjects are not blank. */
  readonly named: readonly Triple[];
  readonly blankNodes: ReadonlyMap<KeyedTerm, Links>;
}

export function linksOn({ outgoing, incoming }: Links, side: Side): Links {
  const holds = (triple: Triple): boolean => holdsOn(triple, side);
  return { outgoing: outgoing.filter(holds), incoming: incoming.filter(holds) };
}

class Gatherer implements Excerpt {
  readonly named: Triple[] = [];
  readonly blankNodes = new Map<KeyedTerm, Links>();
  private readonly seenTriples = new SparseArray<boolean>();
  /** The named triples from here on have not been looked at yet. */
  private next = 0;
  private readonly waitingNodes: KeyedTerm[] = [];
  private readonly seenNodes = new Set<KeyedTerm>();
  private readonly asked = new Set<string>();

  /** `isPartial` says that the rows are only some of the diff, so their counterparts must be looked for. */
  constructor(
    private readonly pair: VersionPair,
    private readonly rules: Rules,
    private readonly renames: Renames,
    private readonly isPartial: boolean,
  ) {}

  gather(rows: Iterable<Triple>): void {
    const { named, waitingNodes } = this;
    this.add(rows);
    while (this.next < named.length || waitingNodes.length > 0) {
      while (this.next < named.length) this.addRelated(named[this.next++]);
      for (const node of waitingNodes.splice(0)) this.addLinks(node);
    }
  }

  private add(triples: Iterable<Triple>): void {
    for (const triple of triples) {
      if (triple.subject.isBlank) this.touch(triple.subject);
      else if (!this.seenTriples.get(triple.id)) {
        this.seenTriples.set(triple.id, true);
        this.named.push(triple);
      }
      if (triple.object.isBlank) this.touch(triple.object);
    }
  }

  private touch(node: KeyedTerm): void {
    if (this.seenNodes.size < this.seenNodes.add(node).size) this.waitingNodes.push(node);
  }

  private isFirst(question: string): boolean {
    return this.asked.size < this.asked.add(question).size;
  }

  private addLinks(node: KeyedTerm): void {
    const { pair, rules } = this;
    const links = {
      outgoing: pair.onEither({ subject: node }),
      incoming: pair.onEither({ object: node }),
    };
    this.blankNodes.set(node, links);
    this.add(links.outgoing);
    this.add(links.incoming);
    for (const side of SIDES) {
      const annotation = annotationNodeOf(node, linksOn(links, side), rules, pair.terms);
      if (!annotation) continue;
      const { source: subject, property: predicate, target: object } = annotation;
      // A blank target may be a copy of the statement's value, and not that value itself.
      if (object.isBlank) this.addBlankValues(subject, predicate);
      else this.add(pair.onEither({ subject, predicate, object }));
    }
  }

  private addBlankValues(subject: KeyedTerm, predicate: KeyedTerm): void {
    if (!this.isFirst(`values ${subject.key} ${predicate.key}`)) return;
    this.add(this.pair.onEither({ subject, predicate }).filter(({ object }) => object.isBlank));
  }

  private addRelated({ subject, predicate, object }: Triple): void {
    const { pair, rules } = this;
    const iri = predicate.term.value;
    if (rules.symmetric.has(iri) && isNamed(object)) {
      const [from, to] = [object, subject].map((term) => this.renames.partnerOf(term));
      this.add(pair.onEither({ subject: object, predicate, object: subject }));
      if (from !== object || to !== subject) {
        this.add(pair.onEither({ subject: from, predicate, object: to }));
      }
    }
    if (object.isBlank && rules.axiomPredicates.has(iri)) this.addBlankValues(subject, predicate);
    if (this.isPartial && !rules.isExact) this.addCounterparts(subject, predicate, object.isBlank);
  }

  /** What may have taken the place of a triple, or may annotate it. */
  private addCounterparts(subject: KeyedTerm, predicate: KeyedTerm, isBlank: boolean): void {
    const { pair, renames } = this;
    for (const own of new Set([subject, renames.partnerOf(subject)])) {
      for (const verb of new Set([predicate, renames.partnerOf(predicate)])) {
        if (isBlank) this.addBlankValues(own, verb);
        if (this.isFirst(`changes ${own.key} ${verb.key}`)) {
          this.add(pair.changed({ subject: own, predicate: verb }));
        }
      }
      if (!this.isFirst(`annotations ${own.key}`)) continue;
      for (const pattern of annotationPatternsOf(own, this.rules, pair.terms)) {
        this.add(pair.onEither(pattern).filter((triple) => triple.subject.isBlank));
      }
    }
  }

  /** Whether it has a blank node that nothing refers to, and that annotates nothing. */
  hasLoneNode(): boolean {
    return [...this.blankNodes].some(([node, both]) =>
      SIDES.some((side) => {
        const links = linksOn(both, side);
        const isLone = links.incoming.length === 0 && links.outgoing.length > 0;
        return isLone && !annotationNodeOf(node, links, this.rules, this.pair.terms);
      }),
    );
  }
}

export function excerptFor(
  rows: Iterable<Triple>,
  isPartial: boolean,
  { pair, rules, renames }: { pair: VersionPair; rules: Rules; renames: Renames },
): Excerpt {
  const gatherer = new Gatherer(pair, rules, renames, isPartial);
  gatherer.gather(rows);
  // No term leads to the counterpart of such a node, so it may be anywhere in the diff.
  if (isPartial && !rules.isExact && gatherer.hasLoneNode()) {
    gatherer.gather(pair.blankRows());
  }
  return gatherer;
}
