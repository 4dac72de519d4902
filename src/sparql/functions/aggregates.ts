/**
 * The aggregates. Each accumulator can merge another of its kind, so that the results for sets of versions
 * can be combined into results for the ranges that those sets cover.
 */

import { order } from '../values/compare.js';
import { Decimal } from '../values/decimal.js';
import { divide, exactOf, fromExact, fromInexact, integerOf } from '../values/numbers.js';
import {
  BLANK_NODE,
  FLOAT,
  ILL_TYPED,
  INTEGER,
  isNumeric,
  type Maybe,
  stringOf,
  TRIPLE_TERM,
} from '../values/value.js';

export interface Accumulator {
  /**
   * `weight` is the number of rows that have the value. Returns the bytes by which the accumulator has
   * grown.
   */
  add(value: Maybe, weight: number): number;
  merge(other: this): void;
  result(): Maybe;
}

class Sum implements Accumulator {
  protected count = 0;
  /** The widest numeric kind so far; ILL_TYPED after an error. */
  private kind = INTEGER;
  /** The sum is in three parts: small integers, other exact numbers, and floats and doubles. */
  private small = 0;
  private exact: Decimal | undefined = undefined;
  private inexact = 0;

  add(value: Maybe, weight: number): number {
    this.count += weight;
    this.kind = Math.max(this.kind, value && isNumeric(value) ? value.kind : ILL_TYPED);
    if (!value || this.kind === ILL_TYPED) return 0;
    if (value.kind >= FLOAT) this.inexact += value.number * weight;
    else if (value.kind === INTEGER && Number.isSafeInteger(value.number * weight)) {
      this.addSmall(value.number * weight);
    } else {
      this.addExact(
        weight === 1 ? exactOf(value) : exactOf(value).times(new Decimal(BigInt(weight))),
      );
    }
    return 0;
  }

  merge(other: this): void {
    this.count += other.count;
    this.kind = Math.max(this.kind, other.kind);
    this.inexact += other.inexact;
    this.addSmall(other.small);
    if (other.exact) this.addExact(other.exact);
  }

  result(): Maybe {
    const { kind } = this;
    if (kind === ILL_TYPED) return undefined;
    const exact = new Decimal(BigInt(this.small)).plus(this.exact ?? new Decimal(0n));
    return kind < FLOAT
      ? fromExact(kind, exact)
      : fromInexact(kind, Number(exact.toString()) + this.inexact);
  }

  private addSmall(number: number): void {
    if (Number.isSafeInteger(this.small + number)) this.small += number;
    else this.addExact(new Decimal(BigInt(number)));
  }

  private addExact(number: Decimal): void {
    this.exact = this.exact ? this.exact.plus(number) : number;
  }
}

class Average extends Sum {
  override result(): Maybe {
    const sum = super.result();
    return sum && this.count > 0 ? divide(sum, integerOf(this.count)) : sum;
  }
}

/** MIN with a `sign` of 1, MAX with -1, and SAMPLE with 0. Rows without a value are passed over. */
class Extreme implements Accumulator {
  private best: Maybe = undefined;

  constructor(private readonly sign: number) {}

  add(value: Maybe): number {
    if (value && (!this.best || (this.sign !== 0 && this.sign * order(value, this.best) < 0))) {
      this.best = value;
    }
    return 0;
  }

  merge(other: this): void {
    this.add(other.best);
  }

  result(): Maybe {
    return this.best;
  }
}

/** For each piece of a joined string, besides its characters. */
const BYTES_PER_PIECE = 64;

class Concatenation implements Accumulator {
  private text: string | undefined = undefined;
  private hasFailed = false;

  constructor(private readonly separator: string) {}

  add(value: Maybe, weight: number): number {
    this.hasFailed ||= !value || value.kind === BLANK_NODE || value.kind === TRIPLE_TERM;
    if (!value || this.hasFailed) return 0;
    const piece = this.separator + value.text;
    this.append(value.text + piece.repeat(weight - 1));
    return BYTES_PER_PIECE + 2 * piece.length * weight;
  }

  merge(other: this): void {
    this.hasFailed ||= other.hasFailed;
    if (other.text !== undefined) this.append(other.text);
  }

  result(): Maybe {
    return this.hasFailed ? undefined : stringOf(this.text ?? '');
  }

  private append(text: string): void {
    this.text = this.text === undefined ? text : this.text + this.separator + text;
  }
}

/** The results of these aggregates do not depend on how often a value comes. */
export const IGNORE_REPEATS: ReadonlySet<string> = new Set(['min', 'max', 'sample']);

/** COUNT needs no values, and has none. */
export const ACCUMULATORS: Readonly<Record<string, (separator: string) => Accumulator>> = {
  sum: () => new Sum(),
  avg: () => new Average(),
  min: () => new Extreme(1),
  max: () => new Extreme(-1),
  sample: () => new Extreme(0),
  group_concat: (separator) => new Concatenation(separator),
};
