/** XPath's functions for the parts of a duration, which SPARQL has no keywords for. */

import { XPATH } from '../syntax/xpath-names.js';
import { Decimal } from '../values/decimal.js';
import { fromExact } from '../values/numbers.js';
import { type Duration, durationOf } from '../values/temporal.js';
import { DECIMAL, INTEGER, type Maybe, type Value } from '../values/value.js';

/** Each part has the sign of the whole, as BigInt's division and remainder give it. */
function part(read: (months: bigint, seconds: bigint) => bigint): (duration: Duration) => Maybe {
  return ({ months, seconds }) =>
    fromExact(INTEGER, new Decimal(read(BigInt(months), BigInt(seconds.truncated().toString()))));
}

const PARTS: Record<string, (duration: Duration) => Maybe> = {
  years: part((months) => months / 12n),
  months: part((months) => months % 12n),
  days: part((_, seconds) => seconds / 86_400n),
  hours: part((_, seconds) => (seconds / 3600n) % 24n),
  minutes: part((_, seconds) => (seconds / 60n) % 60n),
  seconds: ({ seconds }) => {
    const minutes = BigInt(seconds.truncated().toString()) / 60n;
    return fromExact(DECIMAL, seconds.plus(new Decimal(-60n * minutes)));
  },
};

export const DURATION_FUNCTIONS = Object.fromEntries(
  Object.entries(PARTS).map(([name, read]) => [
    `${XPATH}${name}-from-duration`,
    (value: Value): Maybe => {
      const duration = durationOf(value);
      return duration && Number.isFinite(duration.months) ? read(duration) : undefined;
    },
  ]),
);
