/** Puts symmetric statements in the same direction on both sides, so that turning one round is no change. */

import { groupBy } from '../../common/group-by.js';
import type { Rules } from '../vocabularies/rules.js';
import { iriOf } from '../vocabularies/vocabulary.js';
import type { Folded } from './fold.js';
import type { Renames } from './renames.js';
import { plainValue, type Statement } from './statements.js';
import { isNamed, type KeyedTerm } from './terms.js';
import { AFTER, BEFORE, SIDES, type Side } from './version-pair.js';

type Statements = Pick<Folded, 'statements' | 'roots'>;

/** `[ expression ] owl:equivalentClass :A` is a statement about `:A`. */
function turnedRoot({ value }: Statement, rules: Rules): Statement | undefined {
  const { statements = [] } = value;
  const claim = statements.find(
    (own) => rules.symmetric.has(iriOf(own)) && rules.axiomPredicates.has(iriOf(own)),
  );
  if (!claim || !isNamed(claim.value.node)) return undefined;
  const rest = statements.filter((own) => own !== claim);
  const reading = rules.readExpression(rest);
  const expression = { ...value, statements: rest, reading };
  return reading && { ...claim, subject: claim.value.node, value: expression, isTurned: true };
}

function withRootsTurned({ statements, roots }: Statements, rules: Rules): Statements {
  const turned = roots.map((root) => turnedRoot(root, rules));
  return {
    statements: statements.concat(turned.filter((own) => own !== undefined)),
    roots: roots.filter((_, i) => !turned[i]),
  };
}

/** One statement in place of one or two between the same terms. `isBackwards` turns the first of them. */
function merged([first, ...others]: readonly Statement[], isBackwards: boolean): Statement {
  return {
    ...first,
    ...(isBackwards && { subject: first.value.node, value: plainValue(first.subject) }),
    annotations: [first, ...others].flatMap(({ annotations }) => annotations),
    copies: others.map((own) => ({ ...own, annotations: [] })),
    isTurned: true,
  };
}

export function withSameDirections(
  folded: readonly Statements[],
  rules: Rules,
  renames: Renames,
): Statements[] {
  const sides = folded.map((side) => withRootsTurned(side, rules));
  const keyOn = (side: Side, term: KeyedTerm): number =>
    (side === BEFORE ? renames.newNameOf(term) : term).key;
  const isSymmetric = (own: Statement): boolean =>
    rules.symmetric.has(iriOf(own)) && isNamed(own.subject) && isNamed(own.value.node);
  const [olds, news] = SIDES.map((side) =>
    groupBy(sides[side].statements.filter(isSymmetric), (own) => {
      const ends = [own.subject, own.value.node].map((term) => keyOn(side, term));
      return `${keyOn(side, own.graph)} ${own.predicate.key} ${ends.sort().join()}`;
    }),
  );
  const replaced = new Map<Statement, Statement[]>();
  for (const [key, before] of olds) {
    const after = news.get(key);
    if (!after) continue;
    const isBackwards = keyOn(BEFORE, before[0].subject) !== keyOn(AFTER, after[0].subject);
    if (before.length === after.length && (before.length > 1 || !isBackwards)) continue;
    for (const own of [...before, ...after]) replaced.set(own, []);
    replaced.set(before[0], [merged(before, isBackwards)]).set(after[0], [merged(after, false)]);
  }
  if (replaced.size === 0) return sides;
  return sides.map(({ statements, roots }) => ({
    statements: statements.flatMap((own) => replaced.get(own) ?? own),
    roots,
  }));
}
