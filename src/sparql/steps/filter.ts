import { Batch, PAUSE } from '../batches/batch.js';
import type { Step } from '../batches/step.js';
import { settledBy } from '../functions/expression.js';
import type { Surroundings } from '../surroundings.js';
import type { Expression } from '../syntax/algebra.js';
import { namesIn } from '../syntax/variables.js';
import { FALSE, TRUE, truthOf } from '../values/value.js';
import { Evaluator } from './evaluator.js';

const UNKNOWN = -1;

export class FilterStep implements Step {
  private readonly output = new Batch();
  private readonly condition: Evaluator;
  /** If it compares two variables: its verdict where they have the same IRI or blank node. */
  private readonly ifSame: boolean | undefined = undefined;
  /** If it asks only for a term's type: its verdict on each range of keys that have one type. */
  private readonly byType: Int8Array | undefined = undefined;

  constructor(
    private readonly around: Surroundings,
    condition: Expression,
  ) {
    this.condition = new Evaluator(around, condition);
    if (condition.type !== 'call') return;
    const { name, args } = condition;
    const isOfTwo = args.every(({ type }) => type === 'variable') && namesIn(args).length === 2;
    if (isOfTwo && (name === '=' || name === '!=')) this.ifSame = name === '=';
    if (settledBy(condition) === 'termType') this.byType = new Int8Array(32).fill(UNKNOWN);
  }

  *run(input: Batch): Iterable<Batch> {
    const { output, byType, ifSame } = this;
    const { length } = input;
    const typeEnds = byType && this.around.terms.values.typeEndsFor(length);
    this.condition.open(input, typeEnds === undefined);
    output.start(input, length);
    if (byType && typeEnds) this.selectByType(length, typeEnds, byType);
    else if (ifSame !== undefined) this.selectByIdentity(length, ifSame);
    else {
      for (let row = this.select(0, length); row < length; row = this.select(row, length)) {
        yield PAUSE;
      }
    }
    this.around.run.fuel -= length;
    yield output.length === length ? input : output;
  }

  private passes(row: number): boolean {
    const value = this.condition.valueAt(row);
    return value === TRUE || (value !== FALSE && truthOf(value) === true);
  }

  /** Returns the row at which the fuel ran out, or `end`. */
  private select(first: number, end: number): number {
    const { output } = this;
    const { run } = this.around;
    const { columns, isPure } = this.condition;
    const only = isPure && columns.length === 1 ? columns[0] : undefined;
    const { origins } = output;
    let { length } = output;
    let row = first;
    for (let passes = false; row < end && (row === first || run.fuel >= 0); row++) {
      if (only === undefined || row === first || only[row] !== only[row - 1]) {
        passes = this.passes(row);
      }
      if (passes) origins[length++] = row;
    }
    output.length = length;
    return row;
  }

  private selectByIdentity(count: number, ifSame: boolean): void {
    const { origins } = this.output;
    const [a, b] = this.condition.columns;
    // No key below this is a literal's, and only literals can be equal without being the same.
    const nodes = this.around.run.store.firstDictionary.subjects;
    let length = 0;
    for (let row = 0; row < count; row++) {
      const least = Math.min(a[row], b[row]);
      const passes =
        least >= 0 && least < nodes ? (a[row] === b[row]) === ifSame : this.passes(row);
      if (passes) origins[length++] = row;
    }
    this.output.length = length;
  }

  private selectByType(count: number, ends: Int32Array, verdicts: Int8Array): void {
    const { origins } = this.output;
    const [keys] = this.condition.columns;
    let length = 0;
    for (let row = 0; row < count; row++) {
      const key = keys[row];
      let range = key < 0 ? ends.length : 0;
      while (range < ends.length && key >= ends[range]) range++;
      if (range === ends.length || verdicts[range] === UNKNOWN) {
        verdicts[range] = Number(this.passes(row));
      }
      origins[length] = row;
      length += verdicts[range];
    }
    this.output.length = length;
  }
}
