/** `=`, `<` and the order of ORDER BY. */

import { compareNumbers } from './numbers.js';
import {
  compareDurations,
  compareMoments,
  type Duration,
  durationOf,
  type Moment,
  momentOf,
  orderMoments,
} from './temporal.js';
import {
  BOOLEAN,
  ILL_TYPED,
  INTEGER,
  isLiteral,
  isNumeric,
  isText,
  type Maybe,
  NAMED_NODE,
  partsOf,
  STRING,
  TAGGED,
  TEMPORAL,
  TRIPLE_TERM,
  UNKNOWN_TYPE,
  type Value,
} from './value.js';

const FIRST_HIGH = 0xd800;
const HIGH_CHARACTER = /[\ud800-\uffff]/;

/** By code points. JavaScript compares UTF-16's units, which puts U+FFFD after an emoji. */
function compareTexts(a: string, b: string): number {
  const first = a.charCodeAt(0) - b.charCodeAt(0);
  if (first && a.charCodeAt(0) < FIRST_HIGH) return first;
  if (a === b) return 0;
  if (!HIGH_CHARACTER.test(a) || !HIGH_CHARACTER.test(b)) return a < b ? -1 : 1;
  let at = 0;
  while (a[at] === b[at]) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

function isWellTyped(value: Value): boolean {
  if (value.kind === TEMPORAL) return (momentOf(value) ?? durationOf(value)) !== undefined;
  return value.kind !== ILL_TYPED && value.kind !== UNKNOWN_TYPE;
}

/** Negative, 0 or positive; NaN if none of those holds; undefined if the two cannot be compared. */
export function compare(a: Value, b: Value): number | undefined {
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b);
  if (a.kind !== b.kind) return undefined;
  if (a.kind === STRING) return compareTexts(a.text, b.text);
  if (a.kind === BOOLEAN) return a.number - b.number;
  if (a.kind === TAGGED) {
    return a.literal.language === b.literal.language ? compareTexts(a.text, b.text) : undefined;
  }
  if (a.kind !== TEMPORAL) return undefined;
  const [first, second] = [momentOf(a), momentOf(b)];
  if (first && second) {
    return first.type === second.type ? compareMoments(first, second) : undefined;
  }
  const [one, other] = [durationOf(a), durationOf(b)];
  return one && other && compareDurations(one, other);
}

/** Returns undefined if it cannot be known whether the values of two literals are equal. */
export function equal(a: Value, b: Value): boolean | undefined {
  if (a.kind === TRIPLE_TERM && b.kind === TRIPLE_TERM) {
    const others = partsOf(b);
    const verdicts = partsOf(a).map((part, i) => equal(part, others[i]));
    return verdicts.includes(false) ? false : verdicts[2];
  }
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b) === 0;
  if (a.kind === b.kind && a.text === b.text && a.term.equals(b.term)) return true;
  if (!isLiteral(a) || !isLiteral(b) || a.kind === TAGGED || b.kind === TAGGED) return false;
  if (!isWellTyped(a) || !isWellTyped(b)) return undefined;
  if (a.kind !== b.kind || a.kind === STRING || momentOf(a)?.type !== momentOf(b)?.type) {
    return false;
  }
  const order = compare(a, b);
  return order === undefined ? undefined : order === 0;
}

/** Durations sort after dates and times, and before strings. */
const DURATION_RANK = TEMPORAL + 0.5;

/** Values that `<` can compare have the same rank. */
function rankOf(value: Value): number {
  if (isNumeric(value)) return Number.isNaN(value.number) ? UNKNOWN_TYPE : INTEGER;
  if (value.kind === TEMPORAL) {
    if (momentOf(value)) return TEMPORAL;
    return durationOf(value) ? DURATION_RANK : UNKNOWN_TYPE;
  }
  if (value.kind === TAGGED) return STRING;
  return value.kind === ILL_TYPED ? UNKNOWN_TYPE : value.kind;
}

const AVERAGE_MONTH_SECONDS = 2_629_746;

function lengthOf(value: Value): number {
  const { months, seconds } = durationOf(value) as Duration;
  return months * AVERAGE_MONTH_SECONDS + Number(seconds.toString());
}

/** A total order that agrees with `<`: nothing, blank nodes, IRIs, literals, triple terms. */
export function order(a: Maybe, b: Maybe): number {
  if (a === undefined || b === undefined) return Number(a !== undefined) - Number(b !== undefined);
  const lead = isText(a) && isText(b) ? compareTexts(a.text, b.text) : 0;
  if (lead !== 0) return lead;
  const rank = rankOf(a);
  const difference = rank - rankOf(b);
  if (difference !== 0) return difference;
  if (rank <= NAMED_NODE) return compareTexts(a.text, b.text);
  if (rank === INTEGER) return compareNumbers(a, b);
  if (rank === BOOLEAN) return a.number - b.number;
  if (rank === TEMPORAL) return orderMoments(momentOf(a) as Moment, momentOf(b) as Moment);
  if (rank === DURATION_RANK) return lengthOf(a) - lengthOf(b);
  if (rank === TRIPLE_TERM) {
    const others = partsOf(b);
    return partsOf(a).reduce((found, part, i) => found || order(part, others[i]), 0);
  }
  const suffixOf = ({ literal }: Value): string =>
    literal.language
      ? `${literal.language} ${literal.direction ?? ''}`
      : ` ${literal.datatype.value}`;
  return compareTexts(a.text, b.text) || compareTexts(suffixOf(a), suffixOf(b));
}
