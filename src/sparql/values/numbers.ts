/**
 * Arithmetic. Integers and decimals are exact: small integers are computed as doubles, which hold them
 * without loss, and the others as `Decimal`s.
 */

import { factory } from '../../terms/to-rdfjs.js';
import { Decimal } from './decimal.js';
import { DECIMAL, FLOAT, INTEGER, isNumeric, type Maybe, Value, XSD_TYPES } from './value.js';

export function exactOf(value: Value): Decimal {
  return (value.parsed ??= Decimal.parse(value.text)) as Decimal;
}

/** Counts and lengths are mostly small, so those are made once. */
const SMALL_INTEGERS = new Array<Value | undefined>(4096).fill(undefined);

/** `number` must be a whole number that a double holds exactly. */
export function integerOf(number: number): Value {
  const isSmall = number >= 0 && number < SMALL_INTEGERS.length;
  let value = isSmall ? SMALL_INTEGERS[number] : undefined;
  if (value === undefined) {
    value = new Value(INTEGER, factory.literal(String(number + 0), XSD_TYPES.integer), number + 0);
    if (isSmall) SMALL_INTEGERS[number] = value;
  }
  return value;
}

/** `kind` is INTEGER or DECIMAL. The canonical form of a decimal has a point. */
export function fromExact(kind: number, number: Decimal): Value {
  const text = number.toString();
  const term =
    kind === INTEGER
      ? factory.literal(text, XSD_TYPES.integer)
      : factory.literal(text.includes('.') ? text : `${text}.0`, XSD_TYPES.decimal);
  const value = new Value(kind, term, Number(text));
  value.parsed = number;
  return value;
}

/** The double with the fewest digits that is the same float. */
export function shortestFloat(number: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const shorter = Number(number.toPrecision(digits));
    if (Math.fround(shorter) === number) return shorter;
  }
  return Number(number.toPrecision(9));
}

/** `kind` is FLOAT or DOUBLE. */
export function fromInexact(kind: number, given: number): Value {
  const number = kind === FLOAT ? Math.fround(given) : given;
  const text = Object.is(number, -0)
    ? '-0.0E0'
    : (kind === FLOAT ? shortestFloat(number) : number)
        .toExponential()
        .replace(/^(-?\d)e/, '$1.0e')
        .replace(/e\+?/, 'E')
        .replace('Infinity', 'INF');
  return new Value(
    kind,
    factory.literal(text, kind === FLOAT ? XSD_TYPES.float : XSD_TYPES.double),
    number,
  );
}

function promoted({ number }: Value, kind: number): number {
  return kind === FLOAT ? Math.fround(number) : number;
}

function operator(
  inexact: (a: number, b: number) => number,
  exact: (a: Decimal, b: Decimal) => Decimal | undefined,
  leastKind = INTEGER,
): (a: Value, b: Value) => Maybe {
  return (a, b) => {
    if (!isNumeric(a) || !isNumeric(b)) return undefined;
    const kind = Math.max(a.kind, b.kind, leastKind);
    const number = inexact(promoted(a, kind), promoted(b, kind));
    if (kind >= FLOAT) return fromInexact(kind, number);
    const isSmall =
      Math.max(Math.abs(a.number), Math.abs(b.number), Math.abs(number)) <= Number.MAX_SAFE_INTEGER;
    if (kind === INTEGER && isSmall) return integerOf(number);
    const result = exact(exactOf(a), exactOf(b));
    return result && fromExact(kind, result);
  };
}

export const add = operator(
  (a, b) => a + b,
  (a, b) => a.plus(b),
);
export const subtract = operator(
  (a, b) => a - b,
  (a, b) => a.plus(b.negated()),
);
export const multiply = operator(
  (a, b) => a * b,
  (a, b) => a.times(b),
);
export const divide = operator(
  (a, b) => a / b,
  (a, b) => a.dividedBy(b),
  DECIMAL,
);

function unary(
  inexact: (number: number) => number,
  exact: (number: Decimal) => Decimal,
): (value: Value) => Maybe {
  return (value) => {
    if (!isNumeric(value)) return undefined;
    return value.kind >= FLOAT
      ? fromInexact(value.kind, inexact(value.number))
      : fromExact(value.kind, exact(exactOf(value)));
  };
}

/** A number of up to 15 digits lies between the same whole numbers as its double, and halves too. */
function rounding(
  inexact: (number: number) => number,
  exact: (number: Decimal) => Decimal,
): (value: Value) => Maybe {
  const general = unary(inexact, exact);
  return (value) => {
    if (value.kind !== DECIMAL || value.text.length > 15) return general(value);
    const whole = inexact(value.number) + 0;
    return new Value(DECIMAL, factory.literal(`${whole}.0`, XSD_TYPES.decimal), whole);
  };
}

const HALF = new Decimal(5n, 1);

export const NUMBER_FUNCTIONS = {
  uplus: unary(
    (number) => number,
    (number) => number,
  ),
  uminus: unary(
    (number) => -number,
    (number) => number.negated(),
  ),
  abs: unary(Math.abs, (number) => (number.units < 0n ? number.negated() : number)),
  floor: rounding(Math.floor, (number) => number.floor()),
  ceil: rounding(Math.ceil, (number) => number.negated().floor().negated()),
  round: rounding(Math.round, (number) => number.plus(HALF).floor()),
};

/** Returns NaN if either number is NaN. */
export function compareNumbers(a: Value, b: Value): number {
  const kind = Math.max(a.kind, b.kind);
  const [x, y] = [promoted(a, kind), promoted(b, kind)];
  if (x !== y) return x - y;
  // Rounding keeps the order, so only a tie needs a closer look. Doubles tell 15 digits apart.
  return kind >= FLOAT || (a.text.length <= 15 && b.text.length <= 15)
    ? 0
    : exactOf(a).compare(exactOf(b));
}
