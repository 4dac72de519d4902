/** Plans what has expressions: FILTER, BIND, and the EXISTS inside any. */

import { NONE } from '../../../layers/dictionary/layout.js';
import { UNBOUND } from '../../query/join/step.js';
import {
  compileExpression,
  type Evaluate,
  settledByFormOf,
  VOLATILE,
} from '../functions/expression.js';
import { ExistsStep, type Verdicts } from '../steps/branches.js';
import { bindStep, filterStep, unifyStep } from '../steps/single.js';
import { keepVersionsStep } from '../steps/versions.js';
import {
  type Algebra,
  type Exists,
  type Expression,
  hasGroup,
  joinOf,
  type Node,
} from '../syntax/algebra.js';
import { namesIn, partsIn, variablesOf } from '../syntax/variables.js';
import { FALSE, TRUE } from '../values/value.js';
import type { Chain, Waiting } from './chain.js';
import type { Context, Planner } from './context.js';
import { describeExpression, describeVariable } from './describe.js';
import { proveGraphs } from './graphs.js';

export function isVolatile(expression: Expression): boolean {
  return partsIn(expression).some((part) => part.type === 'call' && VOLATILE.has(part.name));
}

/** A chain for a pattern of which one match is enough. `branch` is filled in by `plan`. */
export function addTest(
  planner: Planner,
  chain: Chain,
  context: Context,
  verdicts: Verdicts,
  line: string,
  plan: (branch: Chain, context: Context) => void,
): void {
  proveGraphs(planner, chain, context.sources);
  const branch = chain.branch();
  plan(branch, { ...context, rows: 'distinct' });
  const setRegister = chain.setNarrowedBy(branch);
  chain.add(new ExistsStep(planner.run, branch.step, setRegister, verdicts), line, branch);
}

function addExists(
  planner: Planner,
  { pattern }: Exists,
  chain: Chain,
  context: Context,
  ids: Verdicts['ids'],
  line: string,
): number {
  const register = planner.newNames()(' exists');
  addTest(planner, chain, context, { ids, register }, line, (branch, inner) => {
    branch.given = new Set(branch.maybe);
    planner.plan(pattern, branch, inner);
  });
  return register;
}

/** Has what the expression is likely to decode decoded a block at a time. */
function prefetchFor(expression: Expression, chain: Chain, names: Context['names']): void {
  if (expression.type === 'variable') chain.prefetch(names(expression.name), 'terms');
  if (expression.type !== 'call') return;
  const isNode = (argument: Expression): boolean =>
    argument.type === 'variable' ||
    (argument.type === 'term' && argument.term.termType === 'NamedNode');
  const byIdentity =
    ['bound', '=', '!=', 'sameterm', 'in', 'notin'].includes(expression.name) &&
    expression.args.every(isNode);
  const byForm = settledByFormOf(expression);
  if (byForm) chain.prefetch(names(byForm.name), 'forms');
  else if (!byIdentity) for (const argument of expression.args) prefetchFor(argument, chain, names);
}

/** Adds the steps that must come before the expression can be evaluated. */
export function prepare(
  planner: Planner,
  expression: Expression,
  chain: Chain,
  context: Context,
): Evaluate {
  const parts = partsIn(expression);
  chain.expand(
    parts.flatMap((part) => (part.type === 'variable' ? [context.names(part.name)] : [])),
  );
  if (isVolatile(expression)) {
    chain.finish();
    if (context.at.version === NONE) chain.splitSet(context.at.setRegister);
  }
  prefetchFor(expression, chain, context.names);
  const answers = new Map<Expression, number>();
  for (const part of parts) {
    if (part.type !== 'exists') continue;
    const ids = [planner.terms.idOf(TRUE), planner.terms.idOf(FALSE)] as const;
    answers.set(part, addExists(planner, part, chain, context, ids, 'find out whether there is'));
  }
  return compileExpression(expression, planner, (part) =>
    part.type === 'variable' ? context.names(part.name) : (answers.get(part) as number),
  );
}

function placeCondition(
  planner: Planner,
  condition: Expression,
  chain: Chain,
  context: Context,
): void {
  const isNegated = condition.type === 'call' && condition.name === '!';
  const test = isNegated ? condition.args[0] : condition;
  if (test.type === 'exists') {
    addExists(
      planner,
      test,
      chain,
      context,
      isNegated ? [undefined, UNBOUND] : [UNBOUND, undefined],
      `keep the row if there is ${isNegated ? 'no' : 'a'} match for`,
    );
    return;
  }
  const registers = new Set(namesIn(condition).map(context.names));
  const isPure =
    !isVolatile(condition) && partsIn(condition).every((part) => part.type !== 'exists');
  const [only] = isPure && registers.size === 1 ? registers : [];
  const setRegister = chain.pending.get(only);
  const text = describeExpression(condition);
  if (setRegister === undefined) {
    chain.check(
      filterStep(
        planner,
        prepare(planner, condition, chain, context),
        settledByFormOf(condition) ? undefined : only,
      ),
      `filter ${text}`,
    );
  } else {
    chain.narrowed.add(setRegister);
    chain.check(
      keepVersionsStep(
        planner,
        setRegister,
        only,
        compileExpression(condition, planner, () => only),
      ),
      `keep the versions at which ${text}`,
    );
  }
}

/** Runs `plan`, which binds at most the `possible` variables, and places each condition as early in its steps as it can. */
export function withConditions(
  planner: Planner,
  conditions: readonly Expression[],
  possible: (name: string) => boolean,
  chain: Chain,
  context: Context,
  plan: () => void,
): void {
  const waiting = conditions.map((condition): Waiting => {
    const names = namesIn(condition).filter(
      (name) => possible(name) || chain.maybe.has(context.names(name)),
    );
    return {
      // A register that nothing binds holds a condition back to the end.
      registers: isVolatile(condition) ? [NONE] : [...new Set(names.map(context.names))],
      isLate:
        partsIn(condition).some((part) => part.type === 'exists') ||
        new Set(namesIn(condition)).size > new Set(names).size,
      place: (target) => placeCondition(planner, condition, target, context),
    };
  });
  chain.waiting.push(...waiting);
  plan();
  const left = waiting.filter((condition) => chain.waiting.includes(condition));
  chain.waiting = chain.waiting.filter((condition) => !left.includes(condition));
  for (const condition of left.sort((a, b) => Number(a.isLate) - Number(b.isLate))) {
    condition.place(chain);
  }
}

/** For `?x = <iri>` and the like: the rows that it allows, which the index can then look up. */
function valuesAllowedBy(condition: Expression, isEligible: (name: string) => boolean): Algebra[] {
  if (condition.type !== 'call' || !['=', 'sameterm', 'in'].includes(condition.name)) return [];
  const [tested, ...others] =
    condition.name === 'in' || condition.args[0].type === 'variable'
      ? condition.args
      : condition.args.toReversed();
  const iris = others.flatMap((other) =>
    other.type === 'term' && other.term.termType === 'NamedNode' ? [other.term] : [],
  );
  if (tested.type !== 'variable' || iris.length < others.length || !isEligible(tested.name)) {
    return [];
  }
  return [
    {
      type: 'values',
      variables: [tested.name],
      rows: [...new Map(iris.map((iri) => [iri.value, [iri]])).values()],
    },
  ];
}

export function planFilter(
  planner: Planner,
  { input, conditions }: Node<'filter'>,
  chain: Chain,
  context: Context,
): void {
  const { certain, possible, besidesGraph, besidesService } = variablesOf(input);
  const isEligible = (name: string): boolean =>
    certain.has(name) &&
    besidesService.has(name) &&
    (besidesGraph.has(name) || planner.run.store.graphs !== undefined) &&
    !hasGroup(input);
  const narrowed = joinOf([
    ...conditions.flatMap((condition) => valuesAllowedBy(condition, isEligible)),
    input,
  ]);
  withConditions(
    planner,
    conditions,
    (name) => possible.has(name),
    chain,
    context,
    () => planner.plan(narrowed, chain, context),
  );
}

export function planExtend(
  planner: Planner,
  { input, variable: name, expression }: Node<'extend'>,
  chain: Chain,
  context: Context,
): void {
  planner.plan(input, chain, context);
  const register = context.names(name);
  const line = `bind ${describeVariable(name)} to ${describeExpression(expression)}`;
  chain.expand([register]);
  if (expression.type === 'variable') {
    const from = context.names(expression.name);
    chain.expand([from]);
    chain.check(unifyStep(planner, [[from, register]]), line);
    if (chain.loose.has(from)) chain.loose.add(register);
  } else {
    chain.check(
      bindStep(
        planner,
        register,
        prepare(planner, expression, chain, context),
        input.type !== 'extend',
      ),
      line,
    );
    chain.loose.add(register);
  }
  chain.bind([], [register]);
}
