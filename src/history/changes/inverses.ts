/** Finds the changes that only restate another from the other end, as `skos:narrower` does `skos:broader`. */

import type { Rules } from '../vocabularies/rules.js';
import { iriOf } from '../vocabularies/vocabulary.js';
import { type Difference, statementIn } from './differences.js';
import type { Statement } from './statements.js';
import { isNamed, type KeyedTerm } from './terms.js';

function keyOf(
  { triple, graph }: Statement,
  iri: string | undefined,
  from: KeyedTerm,
  to: KeyedTerm,
): string {
  return `${triple?.onlyOn} ${graph.key} ${iri} ${from.key} ${to.key}`;
}

function statementsIn({ removed, added }: Difference): Statement[] {
  return [removed ?? [], added ?? []].flat();
}

export function restatementsAmong(
  subjects: readonly { differences: readonly Difference[] }[],
  { inverses }: Rules,
): Set<Difference> {
  const preferred = new Set(inverses.values());
  const [shown, candidates] = [new Set<string>(), [] as Difference[]];
  for (const { differences } of subjects) {
    for (const difference of differences) {
      const iri = iriOf(statementIn(difference));
      if (inverses.has(iri)) candidates.push(difference);
      if (!preferred.has(iri)) continue;
      for (const own of statementsIn(difference)) {
        shown.add(keyOf(own, iriOf(own), own.value.node, own.subject));
      }
    }
  }
  const restates = (own: Statement): boolean =>
    own.annotations.length === 0 &&
    isNamed(own.subject) &&
    isNamed(own.value.node) &&
    shown.has(keyOf(own, inverses.get(iriOf(own)), own.subject, own.value.node));
  return new Set(candidates.filter((own) => statementsIn(own).every(restates)));
}
