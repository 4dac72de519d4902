import { UNBOUND } from '../../query/join/rows.js';
import { type Batch } from '../batches/batch.js';
import { compileExpression, settledBy } from '../functions/expression.js';
import type { Evaluate } from '../functions/forms.js';
import { isVolatile } from '../functions/volatile.js';
import type { Surroundings } from '../surroundings.js';
import { type Expression, type Variable } from '../syntax/algebra.js';
import { namesIn } from '../syntax/variables.js';
import type { Maybe } from '../values/value.js';

const MEMO_SLOTS = 1 << 12;
/** The memo is made after this many evaluations, so that a short query does not pay for it. */
const MEMO_AFTER = 64;
const LONGEST_REMEMBERED = 256;
const BY_IDENTITY = new Set(['bound', '=', '!=', 'sameterm', 'in', 'notin']);

type Decoding = 'terms' | 'forms';

/** Notes what the expression is likely to decode of each variable. */
function noteDecodings(expression: Expression, decodings: Map<string, Decoding>): void {
  if (expression.type === 'variable') decodings.set(expression.name, 'terms');
  if (expression.type !== 'call') return;
  const { name, args } = expression;
  const isNode = (own: Expression): boolean =>
    own.type === 'variable' || (own.type === 'term' && own.term.termType === 'NamedNode');
  if (BY_IDENTITY.has(name) && args.every(isNode)) return;
  const settled = settledBy(expression);
  if (settled === undefined) for (const argument of args) noteDecodings(argument, decodings);
  else {
    const [variable] = namesIn(args);
    decodings.set(variable, decodings.get(variable) ?? 'forms');
  }
}

/** Evaluates an expression for the rows of batches. */
export class Evaluator {
  private readonly registers: readonly number[];
  private readonly decodings: readonly (Decoding | undefined)[];
  private readonly row: Int32Array;
  private readonly evaluate: Evaluate;
  /** Whether equal terms give equal results. */
  readonly isPure: boolean;
  /** Those of the batch at hand, for each variable. */
  columns: readonly Int32Array[] = [];
  private readonly remembers: boolean;
  private hasLast = false;
  private last: Maybe = undefined;
  private evaluations = 0;
  /** For an expression of one variable: its results, direct-mapped by the variable's term. */
  private memo: { readonly ids: Int32Array; readonly results: Maybe[] } | undefined = undefined;

  constructor(
    private readonly around: Surroundings,
    expression: Expression,
  ) {
    const names = namesIn([expression]);
    const decodings = new Map<string, Decoding>();
    noteDecodings(expression, decodings);
    this.registers = names.map(around.registerOf);
    this.decodings = names.map((name) => decodings.get(name));
    this.row = new Int32Array(names.length);
    this.isPure = !isVolatile(expression);
    this.remembers = this.isPure && names.length === 1 && decodings.get(names[0]) === 'terms';
    const placeOf = (leaf: Expression): number => names.indexOf((leaf as Variable).name);
    this.evaluate = compileExpression(expression, around, { row: this.row, placeOf });
  }

  /** Comes before the rows of a batch. With `decodes`, it decodes their terms together, which is faster than one by one. */
  open(batch: Batch, decodes = true): void {
    const { terms } = this.around;
    this.hasLast = false;
    this.columns = this.registers.map((register) => batch.terms(register));
    if (!decodes) return;
    this.decodings.forEach((decoding, i) => {
      if (decoding === 'terms') terms.prefetch(this.columns[i], batch.length);
      else if (decoding === 'forms') terms.values.prefetchForms(this.columns[i], batch.length);
    });
  }

  valueAt(at: number): Maybe {
    const { row, columns } = this;
    // Neighbouring rows often have the same terms.
    let isSame = this.hasLast;
    for (let i = 0; i < row.length; i++) {
      if (row[i] !== columns[i][at]) isSame = false;
      row[i] = columns[i][at];
    }
    if (isSame) return this.last;
    this.hasLast = this.isPure;
    return (this.last = this.remembers ? this.remembered(row[0]) : this.compute());
  }

  private compute(): Maybe {
    this.around.run.fuel -= 4;
    return this.evaluate();
  }

  private remembered(id: number): Maybe {
    const { memo } = this;
    if (memo === undefined || id < 0) {
      if (++this.evaluations === MEMO_AFTER) {
        this.memo ??= {
          ids: new Int32Array(MEMO_SLOTS).fill(UNBOUND),
          results: new Array(MEMO_SLOTS).fill(undefined),
        };
      }
      return this.compute();
    }
    const slot = id & (MEMO_SLOTS - 1);
    if (memo.ids[slot] === id) return memo.results[slot];
    const result = this.compute();
    if (result === undefined || result.text.length <= LONGEST_REMEMBERED) {
      memo.ids[slot] = id;
      memo.results[slot] = result;
    }
    return result;
  }
}
