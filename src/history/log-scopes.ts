/** Which triples belong to the log of a term. */

import type { IdPattern } from '../query/id-pattern.js';
import type { Queries } from '../query/queries.js';
import type { VersionRange } from '../query/ranges.js';
import { spell } from '../terms/from-rdfjs.js';
import { annotationPatternsOf } from './changes/annotation-nodes.js';
import { Renames } from './changes/renames.js';
import { isNamed, type KeyedTerm, type TermTable } from './changes/terms.js';
import { VersionPair } from './changes/version-pair.js';
import { matchesWithWrittenLabels } from './changes/written-labels.js';
import { lifeOf, usesOf } from './reading.js';
import type { Rules } from './vocabularies/rules.js';

export interface Scope {
  readonly pattern: IdPattern;
  /** A bit for each version at which its matches count. */
  readonly versions: bigint;
}

export const EVERY_VERSION = -1n;

function bitsOf(ranges: readonly VersionRange[]): bigint {
  return ranges.reduce(
    (bits, [first, last]) => bits | (((1n << BigInt(last - first + 1)) - 1n) << BigInt(first)),
    0n,
  );
}

export function countsAt({ versions }: Scope, version: number): boolean {
  return versions === EVERY_VERSION || ((versions >> BigInt(version)) & 1n) === 1n;
}

/** The term and the other IRIs that it has had, each with the versions in which it counts. */
export function namesOf(term: KeyedTerm, terms: TermTable): Map<KeyedTerm, bigint> {
  const { queries } = terms;
  const { count } = queries.store.versions;
  const names = new Map([[term, EVERY_VERSION]]);
  if (!isNamed(term)) return names;
  const pending = new Set([term]);
  for (const name of pending) {
    pending.delete(name);
    const versions = names.get(name) as bigint;
    // A term that is only used, and never described, can move with its namespace too.
    const uses = usesOf(queries, spell(name.term));
    const described = uses.filter(({ subject }) => subject >= 0);
    const lives = lifeOf(queries, described.length > 0 ? described : uses);
    for (const turn of lives.flatMap(([first, last]) => [first, last + 1])) {
      if (turn === 0 || turn === count || ((versions >> BigInt(turn - 1)) & 3n) === 0n) continue;
      const rename = Renames.between(new VersionPair(terms, turn - 1, turn)).of(name);
      if (!rename) continue;
      const other = rename.to === name ? rename.from : rename.to;
      const range: VersionRange = other === rename.from ? [0, turn - 1] : [turn, count - 1];
      const known = names.get(other) ?? 0n;
      names.set(other, known | bitsOf([range]));
      if (names.get(other) !== known) pending.add(other);
    }
  }
  return names;
}

/** Blank nodes, each with the versions in which it counts. */
class NodeSet {
  readonly versions = new Map<string, bigint>();
  private readonly pending = new Set<string>();

  constructor(private readonly queries: Queries) {}

  add(node: string, bits: bigint): void {
    const known = this.versions.get(node) ?? 0n;
    if ((known | bits) === known) return;
    this.versions.set(node, known | bits);
    this.pending.add(node);
  }

  /** Adds the blank nodes that are linked to these, which are in the given places of the links. */
  spread(places: readonly ('subject' | 'object')[]): void {
    for (const node of this.pending) {
      this.pending.delete(node);
      for (const place of places) {
        for (const { quad, versions } of this.queries.ver({ [place]: node }, undefined)) {
          const other = place === 'subject' ? quad.object : quad.subject;
          if (other.termType !== 'BlankNode') continue;
          this.add(spell(other), bitsOf(versions) & (this.versions.get(node) as bigint));
        }
      }
    }
  }

  scopes(place: 'subject' | 'object'): Scope[] {
    return Array.from(this.versions, ([node, versions]) => ({
      pattern: this.queries.patterns.resolve({ [place]: node }),
      versions,
    }));
  }
}

/** The groups of blank nodes with written labels that a scope's matches are in, and the links to those groups. */
export function scopesAround({ pattern, versions }: Scope, terms: TermTable): Scope[] {
  const nodes = new NodeSet(terms.queries);
  for (const { node, match } of matchesWithWrittenLabels(terms, pattern)) {
    nodes.add(spell(node.term), bitsOf(lifeOf(terms.queries, [match])) & versions);
  }
  nodes.spread(['subject', 'object']);
  return [...nodes.scopes('subject'), ...nodes.scopes('object')];
}

/** The triples about a term, and about each blank node under it. */
export function scopesUnder({ term }: KeyedTerm, { queries }: TermTable): Scope[] {
  const under = new NodeSet(queries);
  under.add(spell(term), EVERY_VERSION);
  under.spread(['subject']);
  return under.scopes('subject');
}

/** The triples that have the term in any place; and those of each node that is under the term or annotates it. */
export function scopesOf(
  term: KeyedTerm,
  versions: bigint,
  terms: TermTable,
  rules: Rules,
): Scope[] {
  const { queries } = terms;
  const text = spell(term.term);
  const under = new NodeSet(queries);
  under.add(text, versions);
  for (const { predicate, object } of annotationPatternsOf(term, rules, terms)) {
    for (const row of queries.ver({ predicate: predicate.term, object: object.term }, undefined)) {
      under.add(spell(row.quad.subject), bitsOf(row.versions) & versions);
    }
  }
  under.spread(['subject']);
  const uses = usesOf(queries, text).map((pattern) => ({ pattern, versions }));
  const mentions = rules.isExact ? [] : uses.filter(({ pattern }) => pattern.subject < 0);
  return [
    ...uses,
    ...under.scopes('subject'),
    ...mentions.flatMap((scope) => scopesAround(scope, terms)),
  ];
}
