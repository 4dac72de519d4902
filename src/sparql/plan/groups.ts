/** Plans GROUP BY and the aggregates. */

import { NONE } from '../../../layers/dictionary/layout.js';
import { UNBOUND } from '../../query/join/step.js';
import { ACCUMULATORS, type Accumulator, SOME_VALUE } from '../functions/aggregates.js';
import { type Aggregation, GroupStep, VersionsAccumulator } from '../steps/group.js';
import type { Aggregate, Node } from '../syntax/algebra.js';
import { variablesOf, writtenVariablesOf } from '../syntax/variables.js';
import { integerOf } from '../values/numbers.js';
import type { Maybe } from '../values/value.js';
import { Chain } from './chain.js';
import { type Context, type Planner, scopeOf } from './context.js';
import { describeVariable } from './describe.js';
import { prepare } from './expressions.js';

/** Their results do not depend on how often a value comes. */
const IDEMPOTENT = new Set(['min', 'max', 'sample']);

/** COUNT of a variable that is always bound counts rows, and needs no value. */
export function countsRows(
  { name, argument, distinct }: Aggregate,
  { input }: Node<'group'>,
): boolean {
  return (
    name === 'count' &&
    !distinct &&
    (!argument || (argument.type === 'variable' && variablesOf(input).certain.has(argument.name)))
  );
}

/** MIN, MAX and SAMPLE go by the order of the versions' IRIs, as they would for any others. */
function resultOfVersions(planner: Planner, name: string): (set: number) => Maybe {
  const { sets } = planner.run;
  const known = new Map<number, Maybe>();
  return (set) => {
    if (name === 'count') return integerOf(sets.sizeOf(set));
    if (!known.has(set)) {
      const extreme = ACCUMULATORS[name]('');
      for (const [first, last] of sets.rangesOf(set)) {
        for (let version = first; version <= last; version++) {
          extreme.add(planner.terms.valueOf(planner.terms.idOfVersion(version)), 1);
        }
      }
      known.set(set, extreme.result());
    }
    return known.get(set);
  };
}

function aggregationOf(
  planner: Planner,
  aggregate: Aggregate,
  node: Node<'group'>,
  chain: Chain,
  context: Context,
): Omit<Aggregation, 'register'> {
  const { run, terms } = planner;
  const { name, argument, separator } = aggregate;
  const distinct = aggregate.distinct && !IDEMPOTENT.has(name);
  const make = (): Accumulator => ACCUMULATORS[name](separator);
  const some = (): Maybe => SOME_VALUE;
  if (countsRows(aggregate, node)) return { make, evaluate: some };
  const registers = (
    argument
      ? argument.type === 'variable'
        ? [argument.name]
        : []
      : writtenVariablesOf(node.input)
  ).map(context.names);
  const setRegister =
    argument?.type === 'variable' && !node.keys.includes(argument.name)
      ? chain.pending.get(registers[0])
      : undefined;
  if (setRegister !== undefined && (IDEMPOTENT.has(name) || name === 'count')) {
    const resultOf = resultOfVersions(planner, name);
    return { make: () => new VersionsAccumulator(run, setRegister, resultOf), evaluate: some };
  }
  if (argument && argument.type !== 'variable') {
    const evaluate = prepare(planner, argument, chain, context);
    if (!distinct) return { make, evaluate };
    let value: Maybe;
    const fill = (key: Int32Array): void => {
      value = evaluate();
      key[1] = value ? terms.idOf(value) : UNBOUND;
    };
    return { make, evaluate: () => value, identify: { width: 1, fill } };
  }
  if (distinct) chain.need(registers);
  else chain.expand(registers);
  const fill = (key: Int32Array): void => {
    for (let i = 0; i < registers.length; i++) key[i + 1] = run.row[registers[i]];
  };
  const identify = distinct ? { width: registers.length, fill } : undefined;
  if (!argument) return { make, evaluate: some, identify };
  if (name === 'count') {
    return {
      make,
      evaluate: () => (run.row[registers[0]] === UNBOUND ? undefined : SOME_VALUE),
      identify,
    };
  }
  return { make, evaluate: prepare(planner, argument, chain, context), identify };
}

export function planGroup(
  planner: Planner,
  node: Node<'group'>,
  chain: Chain,
  context: Context,
): void {
  const { keys, aggregates } = node;
  const names = planner.newNames();
  const rows = aggregates.every(({ name, distinct }) => distinct || IDEMPOTENT.has(name))
    ? 'distinct'
    : 'counted';
  const inner: Context = { ...context, names, rows };
  const input = isolatedFrom(chain, context);
  planner.plan(node.input, input, inner);
  const aggregations = aggregates.map((aggregate) => ({
    ...aggregationOf(planner, aggregate, node, input, inner),
    register: context.names(aggregate.variable),
  }));

  // One set of versions can stay whole: that of the version in force, or else that of a key.
  const ranged =
    context.at.version === NONE
      ? undefined
      : keys.find((key) => input.pending.has(names(key)) && !chain.maybe.has(context.names(key)));
  const setRegister =
    ranged === undefined ? scopeOf(planner, context) : (input.pending.get(names(ranged)) as number);
  const plainKeys = keys.filter((key) => key !== ranged);
  input.need(plainKeys.map(names));
  const grouping = {
    keys: plainKeys.map((key) => [names(key), context.names(key)] as const),
    aggregations,
    setRegister,
    countedSets: [...input.pending.values()].filter((register) => register !== setRegister),
    isImplicit: keys.length === 0,
  };
  const line =
    keys.length === 0
      ? 'aggregate all rows of'
      : `group by ${keys.map(describeVariable).join(' ')} the rows of`;
  chain.add(new GroupStep(planner, input.step, grouping), line, input);
  if (context.at.version === NONE) chain.narrowed.add(setRegister);
  const { certain, possible } = variablesOf(node);
  chain.bind(
    [...certain].filter((key) => key !== ranged).map(context.names),
    [...possible].map(context.names),
  );
  if (ranged !== undefined) chain.pending.set(context.names(ranged), setRegister);
  for (const { register } of aggregations) chain.loose.add(register);
}

/** A chain that sees nothing of the row so far, but for the graph that it is in. */
export function isolatedFrom(chain: Chain, { sources }: Context): Chain {
  const inner = new Chain(chain.around);
  inner.bind(
    sources.flatMap((source) =>
      source === 'versions' || source.graphRegister === NONE ? [] : [source.graphRegister],
    ),
  );
  return inner;
}
