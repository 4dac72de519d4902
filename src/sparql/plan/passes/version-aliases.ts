/**
 * Finds the sets of versions that move together. If two sets give one variable its value, they are the same
 * set; and if `prov:wasRevisionOf` or an index links them, one is the other with a shift.
 */

import type { Expression, Fact } from '../../syntax/algebra.js';
import { INTEGER, valueOf } from '../../values/value.js';
import type { InSet, Plan } from '../plan.js';

/** A value that names the version `shift` after each one in a set, by its IRI or its index. */
export interface Naming extends InSet {
  readonly by: Fact['name'];
}

export class Aliases {
  private constructor(
    private readonly targets: Map<string, InSet>,
    /** The variables that are sure to be bound so far, and that name a version. */
    private readonly namings: Map<string, Naming>,
  ) {}

  static none(): Aliases {
    return new Aliases(new Map(), new Map());
  }

  copy(): Aliases {
    return new Aliases(new Map(this.targets), new Map(this.namings));
  }

  resolve(at: InSet): InSet {
    const target = this.targets.get(at.set);
    return target ? this.resolve({ set: target.set, shift: target.shift + at.shift }) : at;
  }

  /** Links the sets of a list of operators. Those in `fixed` are in use already, and keep their names. */
  link(plan: Plan, fixed: ReadonlySet<string>): void {
    const ahead = new Aliases(this.targets, new Map(this.namings));
    for (const op of plan) {
      const [a, b] = ahead.pass(op);
      if (!a || !b || a.by !== b.by) continue;
      const [old, young] = [this.resolve(a), this.resolve(b)];
      const [from, to] = fixed.has(young.set) ? [old, young] : [young, old];
      if (from.set === to.set || fixed.has(from.set)) continue;
      this.targets.set(from.set, { set: to.set, shift: to.shift - from.shift });
    }
  }

  /** Moves on past an operator. Returns two namings, if it makes them equal. */
  pass(op: Plan[number]): (Naming | undefined)[] {
    if (op.type === 'filter' && op.condition.type === 'call' && op.condition.name === '=') {
      return op.condition.args.map((side) => this.namingOf(side));
    }
    if (op.type !== 'bind' && op.type !== 'version') return [];
    const old = this.namings.get(op.variable);
    const naming = op.type === 'bind' ? this.namingOf(op.expression) : namingBy(op.set, op.value);
    if (naming && !old) this.namings.set(op.variable, naming);
    return [old, naming];
  }

  private namingOf(expression: Expression): Naming | undefined {
    if (expression.type === 'variable') return this.namings.get(expression.name);
    if (expression.type !== 'call' || !/^[+-]$/.test(expression.name)) return undefined;
    const [left, right] = expression.args;
    const naming = this.namingOf(left);
    const distance = right.type === 'term' ? valueOf(right.term) : undefined;
    if (naming?.by !== 'index' || distance?.kind !== INTEGER) return undefined;
    if (Math.abs(distance.number) > MAX_SHIFT) return undefined;
    const shift = naming.shift + (expression.name === '+' ? distance.number : -distance.number);
    return { ...naming, shift };
  }
}

const MAX_SHIFT = 1 << 16;

function namingBy(set: string, value: Expression): Naming | undefined {
  const isName = value.type === 'fact' && (value.name === 'iri' || value.name === 'index');
  return isName ? { set, shift: value.shift, by: value.name } : undefined;
}
