/**
 * ISO 8601 dates and instants. A time without a zone is UTC, so that no result depends on the local time
 * zone.
 */

const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i;
const DAY = 86_400_000;

/** The first and last millisecond that the text covers: a whole day, or one instant. */
export function parseDate(text: string): { first: number; last: number } | undefined {
  const match = ISO.exec(text);
  if (!match) return undefined;
  const [, day, time, zone = 'Z'] = match;
  const midnight = Date.parse(`${day}T00:00Z`);
  // Date.parse takes 30 February for 2 March.
  if (Number.isNaN(midnight) || !new Date(midnight).toISOString().startsWith(day)) return undefined;
  if (time === undefined) return { first: midnight, last: midnight + DAY - 1 };
  const instant = Date.parse(
    `${day}T${time}${zone.toUpperCase().replace(/(\d\d)(\d\d)/, '$1:$2')}`,
  );
  return Number.isNaN(instant) ? undefined : { first: instant, last: instant };
}

export function formatInstant(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace('.000Z', 'Z');
}

/** Returns a date unchanged, an instant converted to UTC, and undefined for anything else. */
export function normalizeDate(text: string): string | undefined {
  const span = parseDate(text);
  if (!span) return undefined;
  return span.first === span.last ? formatInstant(span.first) : text;
}
