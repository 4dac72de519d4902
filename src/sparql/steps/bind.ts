/** The steps that bind variables to what they compute from a row. */

import { UNBOUND } from '../../query/join/rows.js';
import { Batch, PAUSE } from '../batches/batch.js';
import type { Step } from '../batches/step.js';
import type { Op } from '../plan/plan.js';
import type { Surroundings } from '../surroundings.js';
import { equalityKeyOf } from '../values/equality-key.js';
import { partsOf, TRIPLE_TERM, tripleOf } from '../values/value.js';
import { Evaluator } from './evaluator.js';

/** A batch of computed values ends early once their texts are this long. */
const BATCH_CHARACTERS = 1 << 20;

/** Binds a variable to an expression's value, or to the value's key for a join by `=`. */
export class BindStep implements Step {
  private readonly output = new Batch();
  private readonly expression: Evaluator | undefined;
  private readonly register: number;
  private readonly bank: number;
  private characters = 0;

  constructor(
    private readonly around: Surroundings,
    private readonly op: Op<'bind'> | Op<'key'>,
  ) {
    const isCopy = op.type === 'bind' && op.expression.type === 'variable';
    this.expression = isCopy ? undefined : new Evaluator(around, op.expression);
    this.register = around.registerOf(op.variable);
    this.bank = around.terms.newBank();
  }

  *run(input: Batch): Iterable<Batch> {
    const { output } = this;
    const { run, terms } = this.around;
    this.expression?.open(input);
    for (let row = 0; row < input.length; ) {
      output.start(input, input.length);
      this.characters = 0;
      terms.empty(this.bank);
      for (
        row = this.bind(input, row);
        row < input.length && this.characters < BATCH_CHARACTERS;
      ) {
        yield PAUSE;
        row = this.bind(input, row);
      }
      run.fuel -= this.characters >> 4;
      yield output;
      if (run.fuel < 0) yield PAUSE;
    }
  }

  /** Returns the row at which it has stopped. */
  private bind(input: Batch, first: number): number {
    const { output, expression, bank, op } = this;
    const { run, terms, registerOf } = this.around;
    const given = input.terms(this.register);
    const copied = input.terms(
      registerOf(op.expression.type === 'variable' ? op.expression.name : undefined),
    );
    const column = output.write(this.register);
    const isKey = op.type === 'key';
    let [last, id] = [undefined as unknown, UNBOUND];
    for (let row = first; row < input.length; row++) {
      if (row > first && (run.fuel < 0 || this.characters >= BATCH_CHARACTERS)) return row;
      const value = expression?.valueAt(row);
      if (expression === undefined) id = copied[row];
      else if (isKey && value === undefined) continue;
      else if (value !== last) {
        last = value;
        this.characters += value?.text.length ?? 0;
        id =
          isKey && value
            ? (equalityKeyOf(value) ?? UNBOUND)
            : terms.fill(bank, output.length, value);
      }
      const isBound = given[row] !== UNBOUND;
      if (isBound && id !== UNBOUND && !terms.areSame(given[row], id)) continue;
      column[output.length] = isBound ? given[row] : id;
      output.origins[output.length++] = row;
    }
    return input.length;
  }
}

/** Takes a triple term apart; or makes it, if only its parts are bound. */
export class PartsStep implements Step {
  private readonly output = new Batch();
  /** For the triple term and then its parts: a register, and a constant's number or UNBOUND. */
  private readonly registers: readonly number[];
  private readonly constants: readonly number[];

  constructor(
    private readonly around: Surroundings,
    { variable, slots }: Op<'parts'>,
  ) {
    const { terms, registerOf } = around;
    this.registers = [
      registerOf(variable),
      ...slots.map((slot) =>
        slot.type === 'variable' ? registerOf(slot.name) : around.newRegister(),
      ),
    ];
    this.constants = [
      UNBOUND,
      ...slots.map((slot) => (slot.type === 'term' ? terms.idOfTerm(slot.term) : UNBOUND)),
    ];
  }

  *run(input: Batch): Iterable<Batch> {
    const { output, registers, constants } = this;
    const origins = output.start(input, input.length);
    const sources = registers.map((register) => input.terms(register));
    const columns = registers.map((register) => output.write(register));
    for (let row = 0; row < input.length; row++) {
      const given = sources.map((source, i) => Math.max(source[row], constants[i]));
      const ids = this.complete(given);
      const agrees = (id: number, i: number): boolean =>
        (given[i] === UNBOUND || given[i] === id) && ids?.[registers.indexOf(registers[i])] === id;
      if (!ids?.every(agrees)) continue;
      ids.forEach((id, i) => (columns[i][output.length] = id));
      origins[output.length++] = row;
    }
    this.around.run.fuel -= 8 * input.length;
    yield output;
  }

  /** The numbers of a triple term and its parts, from either. */
  private complete([whole, ...parts]: readonly number[]): number[] | undefined {
    const { terms } = this.around;
    const [subject, predicate, object] = parts.map((id) => terms.valueOf(id));
    const value =
      terms.valueOf(whole) ??
      (subject && predicate && object && tripleOf(subject, predicate, object));
    if (value?.kind !== TRIPLE_TERM) return undefined;
    return [value, ...partsOf(value)].map((own) => terms.idOf(own));
  }
}
