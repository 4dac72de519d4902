/**
 * The steps for UNION, OPTIONAL and EXISTS. The last two run their body on a whole batch, and note for each
 * row the versions at which it has found a match. Without a set register, that is all versions or none.
 */

import { NO_VERSION } from '../../query/join/version-sets.js';
import { Batch, type Test } from '../batches/batch.js';
import type { Step } from '../batches/step.js';
import type { Op } from '../plan/plan.js';
import type { Surroundings } from '../surroundings.js';
import { FALSE, TRUE } from '../values/value.js';

export class UnionStep implements Step {
  constructor(private readonly branches: readonly Step[]) {}

  *run(input: Batch): Iterable<Batch> {
    for (const branch of this.branches) yield* branch.run(input);
  }
}

/** The matches that the rows of one batch have found so far. */
class Matches implements Test {
  /** The rows of the batch, each with its number in `register`. */
  readonly numbered = new Batch();
  readonly register: number;
  settled = new Uint8Array(0);
  /** How many rows are not settled. */
  open = 0;
  private matched = new Int32Array(0);
  private outer: Int32Array = this.matched;

  constructor(
    private readonly around: Surroundings,
    private readonly setRegister: number,
  ) {
    this.register = around.newRegister();
  }

  start(input: Batch): Batch {
    const { length } = input;
    const { origins } = this.numbered.copyNumbered(input, this.register);
    if (this.matched.length < length) {
      this.matched = new Int32Array(origins.length);
      this.settled = new Uint8Array(origins.length);
    }
    this.matched.fill(NO_VERSION, 0, length);
    this.settled.fill(0, 0, length);
    this.outer = input.sets(this.setRegister);
    this.open = length;
    return this.numbered;
  }

  note(batch: Batch): void {
    const { matched, settled, outer } = this;
    const { sets } = this.around.run;
    const [rows, found] = [batch.terms(this.register), batch.sets(this.setRegister)];
    let { open } = this;
    for (let at = 0; at < batch.length; at++) {
      const row = rows[at];
      if (settled[row] === 1) continue;
      matched[row] = found[at] === outer[row] ? found[at] : sets.unite(matched[row], found[at]);
      if (matched[row] !== outer[row]) continue;
      settled[row] = 1;
      open--;
    }
    this.open = open;
  }

  /** Fills `output` with the rows of `input` at the versions that have a match, or at those that have none. */
  select(input: Batch, hasMatch: boolean, output: Batch): Batch {
    const { matched, outer, setRegister } = this;
    const { sets } = this.around.run;
    const origins = output.start(input, input.length);
    const column = setRegister < 0 ? undefined : output.write(setRegister);
    let length = 0;
    for (let row = 0; row < input.length; row++) {
      let set = matched[row];
      if (!hasMatch) set = set === NO_VERSION ? outer[row] : sets.subtract(outer[row], set);
      if (set === NO_VERSION) continue;
      if (column) column[length] = set;
      origins[length++] = row;
    }
    output.length = length;
    return output;
  }
}

export class OptionalStep implements Step {
  private readonly output = new Batch();
  private readonly matches: Matches;

  constructor(
    around: Surroundings,
    private readonly body: Step,
    setRegister: number,
  ) {
    this.matches = new Matches(around, setRegister);
  }

  *run(input: Batch): Iterable<Batch> {
    const { matches } = this;
    for (const batch of this.body.run(matches.start(input))) {
      matches.note(batch);
      yield batch;
    }
    if (matches.open > 0) yield matches.select(input, false, this.output);
  }
}

export class ExistsStep implements Step {
  private readonly output = new Batch();
  private readonly matches: Matches;

  constructor(
    private readonly around: Surroundings,
    private readonly body: Step,
    setRegister: number,
    private readonly verdict: Op<'exists'>['verdict'],
  ) {
    this.matches = new Matches(around, setRegister);
  }

  *run(input: Batch): Iterable<Batch> {
    const { matches, output, verdict } = this;
    const numbered = matches.start(input);
    numbered.test = matches;
    numbered.dropWeights();
    for (const batch of this.body.run(numbered)) {
      if (batch.length === 0) yield batch;
      else matches.note(batch);
      if (matches.open === 0) break;
    }
    if (typeof verdict === 'string') return yield matches.select(input, verdict === 'keep', output);
    const { terms, registerOf } = this.around;
    for (const value of [TRUE, FALSE]) {
      matches.select(input, value === TRUE, output);
      output.write(registerOf(verdict.variable)).fill(terms.idOf(value), 0, output.length);
      yield output;
    }
  }
}
