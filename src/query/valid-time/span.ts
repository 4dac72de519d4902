/** The time that a year, a month, a date or an instant covers. Without a zone, it is in UTC. */

import { parseDate } from '../../common/dates.js';

export interface Span {
  /** In milliseconds since 1970. Both are included. */
  readonly first: number;
  readonly last: number;
}

export const TIMES = 'a time like 2024, 2024-01-15 or 2024-01-15T09:30:00Z';

const CALENDAR = /^(-?\d{4})(?:-(\d\d)(?:-(\d\d))?)?(?:Z|([+-])(\d\d):(\d\d))?$/;

/** An instant in a negative year, as its distance from the start of its day. */
function beforeOurEra(text: string): Span | undefined {
  const [day, time] = text.split('T');
  const instant =
    time && (spanOf(day)?.first ?? NaN) + (parseDate(`1970-01-01T${time}`)?.first ?? NaN);
  return instant ? { first: instant, last: instant } : undefined;
}

/** Undefined if the text is no time. */
export function spanOf(text: string): Span | undefined {
  const [, year, month, day, sign, hours = 0, minutes = 0] = CALENDAR.exec(text) ?? [];
  if (!year) return text[0] === '-' ? beforeOurEra(text) : parseDate(text);
  const offset = (sign === '-' ? -60_000 : 60_000) * (60 * +hours + +minutes);
  const start = [+year, +(month ?? 1) - 1, +(day ?? 1)] as const;
  const end = start.with(day ? 2 : month ? 1 : 0, start[day ? 2 : month ? 1 : 0] + 1);
  // Date.UTC would take the year 44 for 1944.
  const date = new Date(0);
  const last = date.setUTCFullYear(end[0], end[1], end[2]) - offset - 1;
  const first = date.setUTCFullYear(...start) - offset;
  return date.getUTCMonth() === start[1] ? { first, last } : undefined;
}
