import { NONE } from '../../../../layers/dictionary/layout.js';
import { rowAt } from '../../../query/version-lookup.js';
import { effectsOf } from '../effects.js';
import { isWhole, mapBodies, type Op, type Operator, type Plan } from '../plan.js';
import type { PassContext } from './pass.js';

/**
 * The walk wins where a small predicate meets one that is many times as large, so that most bands of the
 * large one are dropped. Two of like size are faster to scan, and a known term is faster to look up.
 */
const [LEAST_MATCHES, LEAST_RATIO] = [16, 10];

/** A pattern at one version, with a known predicate and two variables. */
function isWholeTree(op: Operator | undefined): op is Op<'match'> {
  if (op?.type !== 'match' || typeof op.source.at !== 'number') return false;
  const { subject, predicate, object, same } = op.pattern;
  return predicate >= 0 && subject === NONE && object === NONE && same === 0;
}

function joined(plan: Plan, context: PassContext): Plan {
  const [first, second] = plan;
  if (first && isWhole(first)) {
    return [mapBodies(first, (body) => joined(body, context)), ...plan.slice(1)];
  }
  if (!isWholeTree(first) || !isWholeTree(second)) return plan;
  const shared = effectsOf(first).certain.filter((name) =>
    effectsOf(second).certain.includes(name),
  );
  if (shared.length !== 1) return plan;
  const [few, many] = [first, second].map((op) => context.estimator.figuresOf(op).size);
  // A scan skips the triples of other versions, and the walk does not.
  const share =
    rowAt(context.versions, second.source.at as number).triples / context.triplesInTrees;
  if (few < LEAST_MATCHES || many * share < LEAST_RATIO * few) return plan;
  return [{ type: 'trees', patterns: [first, second], variable: shared[0] }, ...plan.slice(2)];
}

/** In an archive of k²-trees, joins the first two patterns by walking their trees together, where that is faster. */
export function joinTrees(plan: Plan, context: PassContext): Plan {
  return context.triplesInTrees > 0 ? joined(plan, context) : plan;
}
