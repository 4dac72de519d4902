/** The part of `keepVersionSets` for GROUP BY and DISTINCT, which can work on whole sets. */

import type { Versions } from '../../../query/versions.js';
import { IGNORE_REPEATS } from '../../functions/aggregates.js';
import { tellsVersionsApart } from '../../values/version-facts.js';
import type { Aggregation, Op } from '../plan.js';
import { Deferrals, type Deferred } from './deferred.js';
import type { PassContext } from './pass.js';

/** The set, if any, of which one of the variables tells the versions apart. */
function setNamedBy(
  variables: readonly string[],
  { deferred }: Deferrals,
  versions: Versions,
): string | undefined {
  const isName = (own: Deferred | undefined): boolean =>
    own?.isCertain === true && own.value.type === 'fact' && tellsVersionsApart(versions, own.value);
  return variables.map((name) => deferred.get(name)).find(isName)?.set;
}

/** Returns the variables that are not deferred in the set. The others are deferred after the operator too. */
function carryOver(
  variables: readonly string[],
  set: string | undefined,
  inner: Deferrals,
  after: Deferrals,
): string[] {
  if (set !== undefined) after.sets.add(set);
  return variables.filter((name) => {
    const own = inner.deferred.get(name);
    if (own === undefined || own.set !== set) return true;
    after.deferred.set(name, own);
    return false;
  });
}

/** `inner` is the state at the end of the operator's body. */
export function addDistinct(
  op: Op<'distinct'>,
  inner: Deferrals,
  after: Deferrals,
  { versions }: PassContext,
): void {
  const set = op.set ?? setNamedBy(op.variables, inner, versions);
  const variables = carryOver(op.variables, set, inner, after);
  after.add({ ...op, body: inner.finish(set), set, variables });
}

/** Adds a group that is formed at each version of `set` apart. */
function addGroupIn(
  op: Op<'group'>,
  set: string | undefined,
  inner: Deferrals,
  after: Deferrals,
): void {
  const aggregations = op.aggregations.flatMap((own): Aggregation[] => {
    const argument = inner.deferred.get(own.argument ?? '');
    const ignoresRepeats = IGNORE_REPEATS.has(own.name);
    if (argument && argument.set === set && ignoresRepeats) {
      after.deferred.set(own.variable, argument);
      return [];
    }
    if (
      argument &&
      argument.set !== set &&
      (ignoresRepeats || (own.name === 'count' && own.distinctBy))
    ) {
      return [
        { ...own, argument: undefined, distinctBy: own.distinctBy && [], ofVersions: argument },
      ];
    }
    return [own];
  });
  const keys = carryOver(op.keys, set, inner, after);
  inner.bind(aggregations.flatMap((own) => own.distinctBy ?? own.argument ?? []));
  after.add({ ...op, body: inner.finish(set), set, keys, aggregations });
}

/** The aggregates that can be computed for each version first, with those that then combine the results. */
const COMBINED: Readonly<Record<string, string>> = {
  count: 'sum',
  sum: 'sum',
  min: 'min',
  max: 'max',
  sample: 'sample',
};

export function addGroup(
  op: Op<'group'>,
  inner: Deferrals,
  after: Deferrals,
  { versions, newName }: PassContext,
): void {
  const set = op.set ?? setNamedBy(op.keys, inner, versions);
  const [shared] = op.keys.flatMap((name) => inner.deferred.get(name)?.set ?? []);
  const combines = op.aggregations.every(({ name, distinctBy }) => name in COMBINED && !distinctBy);
  if (set !== undefined || shared === undefined || !combines) {
    return addGroupIn(op, set, inner, after);
  }
  // Several versions share a key, such as their year.
  const between = Deferrals.anew([], []);
  const partial = op.aggregations.map((own) => ({ ...own, variable: newName('partial') }));
  addGroupIn({ ...op, aggregations: partial }, shared, inner, between);
  const aggregations = op.aggregations.map((own, i) => ({
    ...own,
    name: COMBINED[own.name],
    argument: partial[i].variable,
  }));
  after.add({ ...op, body: between.finish(), aggregations });
}
