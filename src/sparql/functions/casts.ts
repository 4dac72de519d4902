/** XPath's casts, by the IRI of the type that they give. */

import { Decimal } from '../values/decimal.js';
import { exactOf, fromExact, fromInexact, integerOf, shortestFloat } from '../values/numbers.js';
import { durationOf, fromDuration, fromMoment, momentOf } from '../values/temporal.js';
import {
  BLANK_NODE,
  BOOLEAN,
  booleanOf,
  DECIMAL,
  DOUBLE,
  FLOAT,
  INTEGER,
  isNumeric,
  type Maybe,
  STRING,
  stringOf,
  TEMPORAL_TYPES,
  TRIPLE_TERM,
  typed,
  type Value,
  XSD_TYPES,
} from '../values/value.js';

/** XPath writes numbers of an everyday size without an exponent, and whole ones without a point. */
function textOf(value: Value): string {
  if (value.kind === BOOLEAN) return String(value.number === 1);
  if (!isNumeric(value)) return value.text;
  const size = Math.abs(value.number);
  const isPlain = value.kind < FLOAT || (size >= 1e-6 && size < 1e6);
  if (!isPlain && size === 0) return Object.is(value.number, -0) ? '-0' : '0';
  return isPlain ? String(decimalOf(value)) : fromInexact(value.kind, value.number).text;
}

function decimalOf(value: Value): Decimal | undefined {
  if (value.kind < FLOAT) return exactOf(value);
  if (!Number.isFinite(value.number)) return undefined;
  return Decimal.parse(String(value.kind === FLOAT ? shortestFloat(value.number) : value.number));
}

function toNumberOrBoolean(value: Value, type: string): Maybe {
  if (!isNumeric(value) && value.kind !== BOOLEAN) return undefined;
  if (type === 'boolean') return booleanOf(Boolean(value.number));
  if (type === 'float' || type === 'double') {
    return fromInexact(type === 'float' ? FLOAT : DOUBLE, value.number);
  }
  const isWhole =
    value.kind === BOOLEAN || (value.kind === INTEGER && Number.isSafeInteger(value.number));
  if (type === 'integer' && isWhole) return integerOf(value.number);
  const exact = value.kind === BOOLEAN ? new Decimal(BigInt(value.number)) : decimalOf(value);
  if (!exact || type === 'decimal') return exact && fromExact(DECIMAL, exact);
  const integer = typed(exact.truncated().toString(), type);
  return integer.kind === INTEGER ? integer : undefined;
}

/**
 * For each type, the types that it can be cast to because it has all their fields. A date's time is
 * midnight.
 */
const MOMENT_CASTS: Record<string, readonly string[]> = {
  dateTime: ['date', 'time', 'gYear', 'gYearMonth'],
  date: ['dateTime', 'gYear', 'gYearMonth'],
};

function toTemporal(value: Value, type: string): Maybe {
  const [moment, duration] = [momentOf(value), durationOf(value)];
  if (duration) return /duration$/i.test(type) ? fromDuration(duration, type) : undefined;
  return moment && (moment.type === type || MOMENT_CASTS[moment.type]?.includes(type))
    ? fromMoment(moment, type)
    : undefined;
}

function cast(value: Value, type: string): Maybe {
  if (type === 'string') {
    return value.kind === BLANK_NODE || value.kind === TRIPLE_TERM
      ? undefined
      : stringOf(textOf(value));
  }
  const source =
    value.kind === STRING
      ? typed(value.text.replace(/^[ \t\r\n]+|(?<![ \t\r\n])[ \t\r\n]+$/g, ''), type)
      : value;
  return TEMPORAL_TYPES.includes(type) ? toTemporal(source, type) : toNumberOrBoolean(source, type);
}

export const CASTS: Readonly<Record<string, (value: Value) => Maybe>> = Object.fromEntries(
  Object.entries(XSD_TYPES).flatMap(([type, { value: iri }]) =>
    type === 'dateTimeStamp' ? [] : [[iri, (value: Value) => cast(value, type)]],
  ),
);
