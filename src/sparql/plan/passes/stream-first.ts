import { hasOperator, isWhole, mapBodies, type Plan } from '../plan.js';

/** `isFirst` says whether the plan starts from the one row that binds nothing. */
function streamed(plan: Plan, isFirst: boolean): Plan {
  const ops = plan.map((op) => {
    const startsAnew = op.type === 'table' ? op.parameters.length === 0 : isFirst && isWhole(op);
    return mapBodies(op, (body) => streamed(body, startsAnew));
  });
  const [first] = ops;
  if (!isFirst || first?.type !== 'table' || first.parameters.length > 0) return ops;
  const { versions } = first;
  const sharesSet =
    !versions || (versions.inner === versions.outer.set && versions.outer.shift === 0);
  return sharesSet ? [...first.body, ...ops.slice(1)] : ops;
}

/** A table at the very start is joined with one row only. So its rows are passed on as they come. */
export function streamFirstTable(plan: Plan): Plan {
  return hasOperator(plan, ({ type }) => type === 'table') ? streamed(plan, true) : plan;
}
