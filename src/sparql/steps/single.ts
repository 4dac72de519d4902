/** The steps that give at most one row for each that they get. */
import { DONE, type Outcome, ROW, type Step, UNBOUND } from '../../query/join/step.js';
import type { Evaluate } from '../functions/expression.js';
import type { Surroundings } from '../surroundings.js';
import { partsOf, TRIPLE_TERM, tripleOf, truthOf, type Value } from '../values/value.js';
import { Binder } from './binder.js';

class SingleStep implements Step {
  private readonly binder: Binder;
  private isDue = false;

  /** `apply` returns whether the row passes, and may bind registers through the binder. */
  constructor(
    around: Surroundings,
    private readonly apply: (binder: Binder) => boolean,
  ) {
    this.binder = new Binder(around);
  }

  open(): void {
    this.binder.forget();
    this.isDue = true;
  }

  next(): Outcome {
    const { isDue } = this;
    this.isDue = false;
    if (isDue && this.apply(this.binder)) return ROW;
    this.binder.undo();
    return DONE;
  }
}

const MEMO_SLOTS = 1 << 12;

/** If the verdict depends on one register alone, `only` names it, and each term is judged about once. */
export function filterStep(around: Surroundings, condition: Evaluate, only?: number): Step {
  const passes = (): boolean => truthOf(condition()) === true;
  if (only === undefined) return new SingleStep(around, passes);
  // A slot has id + 1 for a term that passes, and its negative for one that does not.
  const memo = new Int32Array(MEMO_SLOTS);
  return new SingleStep(around, () => {
    const id = around.run.row[only];
    if (id < 0) return passes();
    const slot = id & (MEMO_SLOTS - 1);
    if (Math.abs(memo[slot]) !== id + 1) memo[slot] = passes() ? id + 1 : -(id + 1);
    return memo[slot] > 0;
  });
}

/** The value goes into a slot: see `TermTable`. */
export function bindStep(
  around: Surroundings,
  register: number,
  evaluate: Evaluate,
  startsSolution: boolean,
): Step {
  const { terms, labelled } = around;
  const slot = terms.newSlot();
  return new SingleStep(around, (binder) => {
    if (startsSolution && labelled.size > 0) labelled.clear();
    const value = evaluate();
    return value === undefined || binder.bind(register, terms.fill(slot, value));
  });
}

/**
 * Copies the first register of each pair to the second. With `needsOverlap`, at least one pair must have
 * both bound.
 */
export function unifyStep(
  around: Surroundings,
  pairs: readonly (readonly [number, number])[],
  needsOverlap = false,
): Step {
  return new SingleStep(around, (binder) => {
    const { row } = around.run;
    let overlaps = !needsOverlap;
    for (const [from, to] of pairs) {
      overlaps ||= row[from] !== UNBOUND && row[to] !== UNBOUND;
      if (!binder.bind(to, row[from])) return false;
    }
    return overlaps;
  });
}

/** Gives the values in slots the numbers by which they can be compared and looked up. */
export function identifyStep(around: Surroundings, registers: readonly number[]): Step {
  const { run, terms } = around;
  return new SingleStep(around, () => {
    for (const register of registers) {
      if (run.row[register] < UNBOUND) {
        run.row[register] = terms.idOf(terms.valueOf(run.row[register]) as Value);
      }
    }
    return true;
  });
}

/** Takes a triple term apart; or makes it, if only its parts are bound. */
export function partsStep(around: Surroundings, whole: number, parts: readonly number[]): Step {
  const { run, terms } = around;
  return new SingleStep(around, (binder) => {
    const value = terms.valueOf(run.row[whole]);
    if (value) {
      return (
        value.kind === TRIPLE_TERM &&
        partsOf(value).every((part, i) => binder.bind(parts[i], terms.idOf(part)))
      );
    }
    const [subject, predicate, object] = parts.map((register) => terms.valueOf(run.row[register]));
    const made = subject && predicate && object && tripleOf(subject, predicate, object);
    return made !== undefined && binder.bind(whole, terms.idOf(made));
  });
}
