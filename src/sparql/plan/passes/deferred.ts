/** The state of `keepVersionSets` at one point of a plan, and the operators that it has written so far. */

import { call, constant, type Expression } from '../../syntax/algebra.js';
import { mapParts, namesIn, partsIn } from '../../syntax/variables.js';
import { FALSE } from '../../values/value.js';
import { effectsOf } from '../effects.js';
import type { Operator, Plan } from '../plan.js';
import { Aliases } from './version-aliases.js';

/** A variable that has not been bound yet. At each version of a set, it has the value of an expression of facts. */
export interface Deferred {
  readonly set: string;
  readonly value: Expression;
  /** Whether it has a value at every version that is still in the set. */
  readonly isCertain: boolean;
}

/** A few BINDs that use each other could make an expression of any size. */
const MAX_PARTS = 200;

export class Deferrals {
  readonly ops: Operator[] = [];

  private constructor(
    readonly aliases: Aliases,
    readonly deferred: Map<string, Deferred>,
    /** The variables that may be bound, and the sets that are in use. */
    private readonly bound: Set<string>,
    readonly sets: Set<string>,
    private readonly outer: Deferrals | undefined,
  ) {}

  /** At the start of a query, or of a table's body. */
  static anew(bound: readonly string[], sets: readonly string[]): Deferrals {
    const start = new Deferrals(
      Aliases.none(),
      new Map(),
      new Set(bound),
      new Set(sets),
      undefined,
    );
    return start.inside();
  }

  /** At the start of a body that runs inside the row. */
  inside(): Deferrals {
    const { aliases, deferred, bound, sets } = this;
    return new Deferrals(aliases.copy(), new Map(deferred), new Set(bound), new Set(sets), this);
  }

  isFree(variable: string): boolean {
    return !this.bound.has(variable) && !this.deferred.has(variable);
  }

  add(op: Operator): void {
    this.ops.push(op);
    for (const name of effectsOf(op).possible) this.bound.add(name);
  }

  /** Binds those of the variables that are deferred. */
  bind(variables: Iterable<string>): void {
    for (const variable of [...variables]) {
      const own = this.deferred.get(variable);
      if (!own) continue;
      this.deferred.delete(variable);
      const { set, value, isCertain: isRequired } = own;
      this.add({ type: 'version', set, variable, value, isRequired, isDeferred: true });
    }
  }

  /** The expression in terms of facts, if all its variables are deferred in one set. */
  ofFacts(expression: Expression): Deferred | undefined {
    const own = namesIn([expression]).map((name) => this.deferred.get(name));
    const [first] = own;
    if (!first || own.some((other) => other?.set !== first.set)) return undefined;
    if (expression.type === 'variable') return first;
    const value = this.inFacts(expression, first.set);
    return value && { set: first.set, value, isCertain: false };
  }

  /** The expression with facts in place of the variables that are deferred in a set. */
  inFacts(expression: Expression, set: string): Expression | undefined {
    const value = mapParts(expression, (part) => {
      const own = part.type === 'variable' ? this.deferred.get(part.name) : undefined;
      if (own?.set === set) return own.value;
      return part.type === 'call' && part.name === 'bound' ? hasValue(part.args[0]) : part;
    });
    return partsIn(value).length <= MAX_PARTS ? value : undefined;
  }

  /** Ends the list: binds its variables and weighs its sets, but for those of the set `kept`. */
  finish(kept?: string): Plan {
    const { outer } = this;
    for (const [variable, own] of [...this.deferred]) {
      if (own.set !== kept && outer?.deferred.get(variable) !== own) this.bind([variable]);
    }
    for (const set of this.sets) {
      if (set !== kept && !outer?.sets.has(set)) this.add({ type: 'weigh', set });
    }
    return this.ops;
  }
}

export function hasValue(value: Expression): Expression {
  if (value.type === 'fact' || value.type === 'variable') return call('bound', value);
  return call('coalesce', call('sameterm', value, value), constant(FALSE.term));
}
