/** The classes and concepts of one version, by their keys. A term may have several parents, and be in a cycle. */

import { closureOf } from '../../common/closure.js';
import { isNamed, type KeyedTerm } from '../../history/changes/terms.js';
import { OWL } from '../../history/vocabularies/owl-expressions.js';
import { RDFS } from '../../history/vocabularies/rdf.js';
import { SKOS } from '../../history/vocabularies/skos.js';
import { RDF_TYPE } from '../../history/vocabularies/vocabulary.js';
import { parentLinks } from './parent-links.js';
import type { TermReader } from './term-reader.js';

/** The parent of the terms at the top. */
export const ROOT = -1;

/** Their instances are in the tree, even if they have no parent or child. */
export const TREE_TYPES = [`${OWL}Class`, `${RDFS}Class`, `${SKOS}Concept`];

export class Hierarchy {
  private readonly parents = new Map<number, Set<number>>();
  private readonly children = new Map<number, Set<number>>();

  /** The terms in `renamed` take the keys that they have in another version. */
  constructor(
    reader: TermReader,
    readonly version: number,
    renamed?: ReadonlyMap<number, number>,
  ) {
    const keyOf = ({ key }: KeyedTerm): number => renamed?.get(key) ?? key;
    const links = parentLinks(reader, version);
    for (const [child, parent] of links) this.link(keyOf(child), keyOf(parent));
    const declared = reader.all(TREE_TYPES, (iri) => {
      const object = reader.terms.named(iri);
      return object ? reader.withPredicate(version, RDF_TYPE, { object }) : [];
    });
    const all = [
      ...links.flat(),
      ...declared
        .flat()
        .map(({ subject }) => subject)
        .filter(isNamed),
    ];
    for (const key of all.map(keyOf)) if (!this.has(key)) this.link(key, ROOT);
    this.hangCycles();
  }

  get terms(): Iterable<number> {
    return this.parents.keys();
  }

  has(key: number): boolean {
    return this.parents.has(key);
  }

  parentsOf(key: number): ReadonlySet<number> {
    return this.parents.get(key) ?? new Set();
  }

  childrenOf(key: number): ReadonlySet<number> {
    return this.children.get(key) ?? new Set();
  }

  /** A shortest path from the top down to the term. It is empty if the term is not here. */
  pathTo(key: number): number[] {
    const below = new Map<number, number | undefined>([[key, undefined]]);
    for (const own of below.keys()) {
      for (const parent of this.parentsOf(own)) if (!below.has(parent)) below.set(parent, own);
    }
    const path: number[] = [];
    for (let own = below.get(ROOT); own !== undefined; own = below.get(own)) path.push(own);
    return path;
  }

  private link(child: number, parent: number): void {
    this.parents.set(child, (this.parents.get(child) ?? new Set<number>()).add(parent));
    this.children.set(parent, (this.children.get(parent) ?? new Set<number>()).add(child));
  }

  /** Puts one term at the top for each cycle that could not be reached from there. */
  private hangCycles(): void {
    const reached = closureOf([ROOT], (key) => this.childrenOf(key));
    for (let key of this.terms) {
      if (reached.has(key)) continue;
      // Each term that is left has a parent that is left too, so climbing ends in a cycle.
      for (const seen = new Set<number>(); !seen.has(key); [key] = this.parentsOf(key)) {
        seen.add(key);
      }
      this.link(key, ROOT);
      for (const own of closureOf([key], (other) => this.childrenOf(other))) reached.add(own);
    }
  }
}
