/** Which triples belong to the log of a term. */

import type { IdPattern } from '../query/id-pattern.js';
import type { VersionRange } from '../query/ranges.js';
import { spell } from '../terms/from-rdfjs.js';
import { annotationPatternsOf } from './changes/annotation-nodes.js';
import { Renames } from './changes/renames.js';
import { isNamed, type KeyedTerm, type TermTable } from './changes/terms.js';
import { VersionPair } from './changes/version-pair.js';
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
  for (const [name, versions] of names) {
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
      if (!names.has(other)) names.set(other, bitsOf([range]));
    }
  }
  return names;
}

/** The triples that have the term in any place; and those of each blank node, while it is under the term or annotates it. */
export function scopesOf(
  term: KeyedTerm,
  versions: bigint,
  terms: TermTable,
  rules: Rules,
): Scope[] {
  const { queries } = terms;
  const text = spell(term.term);
  const under = new Map([[text, versions]]);
  const pending = new Set([text]);
  const reach = (node: string, bits: bigint): void => {
    const known = under.get(node) ?? 0n;
    if (!node.startsWith('_') || (known | bits) === known) return;
    under.set(node, known | bits);
    pending.add(node);
  };
  for (const { predicate, object } of annotationPatternsOf(term, rules, terms)) {
    for (const row of queries.ver({ predicate: predicate.term, object: object.term }, undefined)) {
      reach(spell(row.quad.subject), bitsOf(row.versions) & versions);
    }
  }
  for (const subject of pending) {
    pending.delete(subject);
    for (const row of queries.ver({ subject }, undefined)) {
      if (row.quad.object.termType !== 'BlankNode') continue;
      reach(spell(row.quad.object), bitsOf(row.versions) & (under.get(subject) as bigint));
    }
  }
  under.delete(text);
  return [
    ...usesOf(queries, text).map((pattern) => ({ pattern, versions })),
    ...Array.from(under, ([subject, own]) => ({
      pattern: queries.patterns.resolve({ subject }),
      versions: own,
    })),
  ];
}
