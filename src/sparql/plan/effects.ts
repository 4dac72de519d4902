/** What an operator or a plan does with variables and sets. Passes decide by this what they may move. */

import { isVolatile } from '../functions/volatile.js';
import type { Expression } from '../syntax/algebra.js';
import { namesIn } from '../syntax/variables.js';
import { type At, isWhole, type Operator, type Plan, type Source, setOf } from './plan.js';

type Names = readonly string[];

export interface Effects {
  /** The variables that it binds in every row, and in at least some. */
  readonly certain: Names;
  readonly possible: Names;
  /**
   * The variables that it reads without having bound them. Binding any other variable earlier only leaves
   * out rows that would not join. Binding one of these earlier can change the answer.
   */
  readonly reads: Names;
  /** The sets that it narrows. */
  readonly sets: Names;
  /** Whether it gives new values on each run, as RAND does. */
  readonly isVolatile: boolean;
}

const NOTHING: Names = [];

export function unite(a: Names, b: Names): Names {
  if (a.length === 0 || a === b) return b;
  if (b.length === 0) return a;
  return [...new Set([...a, ...b])];
}

function effects(
  certain: Names,
  possible: Names = certain,
  reads: Names = NOTHING,
  sets: Names = NOTHING,
  isVolatile = false,
): Effects {
  return { certain, possible, reads, sets, isVolatile };
}

/** The set that a version is in, as a list of one or of none. */
export function setsOf(at: At | undefined): Names {
  const set = at === undefined ? undefined : setOf(at);
  return set === undefined ? NOTHING : [set];
}

function graphVariablesOf({ graph }: Source): string[] {
  return typeof graph === 'string' ? [graph] : [];
}

function ofExpression(expression: Expression, certain: Names, possible: Names): Effects {
  return effects(certain, possible, namesIn([expression]), NOTHING, isVolatile(expression));
}

function ofUnion(branches: readonly Plan[]): Effects {
  const [first = effects(NOTHING), ...others] = branches.map(effectsOfPlan);
  return others.reduce(
    (a, b) =>
      effects(
        a.certain.filter((name) => b.certain.includes(name)),
        unite(a.possible, b.possible),
        unite(a.reads, b.reads),
        unite(a.sets, b.sets),
        a.isVolatile || b.isVolatile,
      ),
    first,
  );
}

function find(op: Operator): Effects {
  switch (op.type) {
    case 'match': {
      const names = namesIn(op.slots, graphVariablesOf(op.source));
      return effects(names, names, NOTHING, setsOf(op.source.at));
    }
    case 'leapfrog':
    case 'trees':
      return effectsOfPlan(op.patterns);
    case 'path': {
      const names = namesIn([op.from, op.to]);
      const sources = op.sources.filter((source) => source !== 'versions');
      return effects(names, names, sources.flatMap(graphVariablesOf), setsOf(sources[0]?.at));
    }
    case 'parts':
      return effects(namesIn(op.slots, [op.variable]));
    case 'values':
      return effects(
        op.variables.filter((_, i) => op.rows.every((row) => row[i])),
        op.variables,
      );
    case 'graph': {
      const names = graphVariablesOf(op.source);
      return effects(names, names, NOTHING, setsOf(op.source.at));
    }
    case 'predicates':
      return effects([op.variable]);
    case 'filter':
      return ofExpression(op.condition, NOTHING, NOTHING);
    case 'bind':
    case 'key':
      return ofExpression(op.expression, op.expression.type === 'term' ? [op.variable] : NOTHING, [
        op.variable,
      ]);
    case 'version':
      return effects(op.isRequired ? [op.variable] : NOTHING, [op.variable], NOTHING, [op.set]);
    case 'narrow':
      return effects(NOTHING, NOTHING, namesIn([op.condition]), [op.set]);
    case 'weigh':
      return effects(NOTHING, NOTHING, NOTHING, [op.set]);
    case 'single':
      return effects(NOTHING, NOTHING, NOTHING, op.sets);
    case 'union':
    case 'merge':
      return ofUnion(op.branches);
    default:
      return ofBody(op, effectsOfPlan(op.body));
  }
}

function ofBody(op: Extract<Operator, { body: Plan }>, body: Effects): Effects {
  const { sets, isVolatile } = body;
  const keeping = (names: Names, reads: Names, own: Names): Effects =>
    effects(
      names.filter((name) => body.certain.includes(name)),
      names,
      reads,
      own,
      isVolatile,
    );
  if (op.type === 'table') {
    const reads = op.needsOverlap ? unite(op.parameters, op.variables) : op.parameters;
    return keeping(op.variables, reads, setsOf(op.versions?.outer));
  }
  const named = unite(body.possible, body.reads);
  if (isWhole(op)) {
    const own = op.set === undefined ? NOTHING : [op.set];
    if (op.type === 'slice') return keeping(body.possible, named, own);
    if (op.type !== 'group') return keeping(op.variables, named, own);
    return keeping([...op.keys, ...op.aggregations.map(({ variable }) => variable)], named, own);
  }
  if (op.type === 'optional') return effects(NOTHING, body.possible, named, sets, isVolatile);
  const verdict = typeof op.verdict === 'string' ? NOTHING : [op.verdict.variable];
  return effects(verdict, verdict, named, sets, isVolatile);
}

const known = new WeakMap<Operator, Effects>();

export function effectsOf(op: Operator): Effects {
  let found = known.get(op);
  if (!found) known.set(op, (found = find(op)));
  return found;
}

export function effectsOfPlan(plan: Plan): Effects {
  if (plan.length === 1) return effectsOf(plan[0]);
  const certain = new Set<string>();
  const possible = new Set<string>();
  const reads = new Set<string>();
  let sets = NOTHING;
  let isVolatile = false;
  for (const op of plan) {
    const own = effectsOf(op);
    for (const name of own.reads) if (!certain.has(name)) reads.add(name);
    for (const name of own.certain) certain.add(name);
    for (const name of own.possible) possible.add(name);
    sets = unite(sets, own.sets);
    isVolatile ||= own.isVolatile;
  }
  return effects([...certain], [...possible], [...reads], sets, isVolatile);
}

/** The variables that it binds or reads. */
export function namedBy(op: Operator): Names {
  const { possible, reads } = effectsOf(op);
  return unite(possible, reads);
}

/** Whether no operator may move past it. */
export function isPinned(op: Operator): boolean {
  return op.type === 'single' || op.type === 'weigh' || isWhole(op) || effectsOf(op).isVolatile;
}

/** The variables that are bound at some point of a plan. */
export class Bound {
  private constructor(
    readonly certain: Set<string>,
    readonly possible: Set<string>,
  ) {}

  static nothing(): Bound {
    return new Bound(new Set(), new Set());
  }

  copy(): Bound {
    return new Bound(new Set(this.certain), new Set(this.possible));
  }

  /** Moves on to the point after an operator. */
  pass(op: Operator): void {
    const { certain, possible } = effectsOf(op);
    for (const name of certain) this.certain.add(name);
    for (const name of possible) this.possible.add(name);
  }

  /** What a body of the next operator starts with. */
  inside(op: Operator): Bound {
    if (op.type !== 'table') return this.copy();
    const certain = op.parameters.filter((name) => this.certain.has(name));
    return new Bound(new Set(certain), new Set(op.parameters));
  }
}
