/** XSD's dates, times and durations. */

import { XSD } from '../../terms/canonical.js';
import { Decimal } from './decimal.js';
import { type Maybe, TEMPORAL, typed, typeNameOf, type Value } from './value.js';

/** A point in time, or the first one of a day, a month or a year. A time is on some fixed day. */
export interface Moment {
  readonly type: string;
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  /** The digits after the point, without zeros at the end. */
  readonly fraction: string;
  /** As it was written; empty if there is none. */
  readonly zone: string;
  /** Whole seconds since 1970; without a zone, as if it were UTC. */
  readonly instant: number;
}

export interface Duration {
  readonly months: number;
  readonly seconds: Decimal;
}

const YEAR = '(?<year>-?(?:[1-9]\\d{3,7}|0\\d{3}))';
const MONTH = `${YEAR}-(?<month>0[1-9]|1[0-2])`;
const DAY = `${MONTH}-(?<day>0[1-9]|[12]\\d|3[01])`;
const TIME =
  '(?<hour>[01]\\d|2[0-4]):(?<minute>[0-5]\\d):(?<second>[0-5]\\d)(?:\\.(?<fraction>\\d+))?';
const ZONE = '(?<zone>Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))';
const MOMENTS = new Map(
  Object.entries({
    dateTime: `${DAY}T${TIME}${ZONE}?`,
    dateTimeStamp: `${DAY}T${TIME}${ZONE}`,
    date: `${DAY}${ZONE}?`,
    time: `${TIME}${ZONE}?`,
    gYear: `${YEAR}${ZONE}?`,
    gYearMonth: `${MONTH}${ZONE}?`,
  }).map(([type, source]) => [
    XSD + type,
    { type: type.replace('Stamp', ''), pattern: new RegExp(`^${source}$`) },
  ]),
);
const DURATION =
  /^(-?)P(?=.)(?:(\d{1,12})Y)?(?:(\d{1,12})M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;
const DAY_SECONDS = 86_400;
/** The Gregorian calendar repeats after 400 years, which lets `Date` serve for any year. */
const CYCLE_DAYS = 146_097;
const WIDEST_ZONE_SECONDS = 14 * 3600;

/** Days since 1970. The month and the day may be out of range, and then carry over. */
function daysOf(year: number, month: number, day: number): number {
  const cycles = Math.floor(year / 400) - 5;
  return Date.UTC(year - 400 * cycles, month - 1, day) / (1000 * DAY_SECONDS) + cycles * CYCLE_DAYS;
}

export function zoneSecondsOf(zone: string): number {
  return zone.length < 2
    ? 0
    : (zone[0] === '-' ? -60 : 60) * (60 * Number(zone.slice(1, 3)) + Number(zone.slice(4)));
}

/** `local` is the instant that the clock shows. */
function momentAt(type: string, local: number, fraction: string, zone: string): Moment {
  const cycles = Math.floor(local / (CYCLE_DAYS * DAY_SECONDS));
  const date = new Date(1000 * (local - cycles * CYCLE_DAYS * DAY_SECONDS));
  return {
    type,
    year: date.getUTCFullYear() + 400 * cycles,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    fraction,
    zone,
    instant: local - zoneSecondsOf(zone),
  };
}

function readMoment({ value, datatype }: Value['literal']): Moment | undefined {
  const form = MOMENTS.get(datatype.value);
  const parts = form?.pattern.exec(value)?.groups;
  if (!form || !parts) return undefined;
  const [year, month, day] = [
    Number(parts.year ?? 1972),
    Number(parts.month ?? 1),
    Number(parts.day ?? 1),
  ];
  const [hour, minute, second] = [
    Number(parts.hour ?? 0),
    Number(parts.minute ?? 0),
    Number(parts.second ?? 0),
  ];
  const [fraction, zone] = [parts.fraction?.replace(/0+$/, '') ?? '', parts.zone ?? ''];
  const days = daysOf(year, month, day);
  if (day > 28 && days >= daysOf(year, month + 1, 1)) return undefined;
  const local = days * DAY_SECONDS + 3600 * hour + 60 * minute + second;
  const { type } = form;
  if (hour < 24) {
    return {
      type,
      year,
      month,
      day,
      hour,
      minute,
      second,
      fraction,
      zone,
      instant: local - zoneSecondsOf(zone),
    };
  }
  if (minute + second > 0 || fraction !== '') return undefined;
  return momentAt(type, type === 'time' ? local - DAY_SECONDS : local, '', zone);
}

export function momentOf(value: Value): Moment | undefined {
  if (value.kind !== TEMPORAL) return undefined;
  // A sort looks at each value many times.
  value.parsed ??= readMoment(value.literal) ?? false;
  return (value.parsed as Moment | false) || undefined;
}

export function durationOf(value: Value): Duration | undefined {
  const type = value.kind === TEMPORAL ? typeNameOf(value) : '';
  const parts = /duration$/i.test(type) ? DURATION.exec(value.text) : null;
  if (!parts) return undefined;
  const [, sign, years, months, days, hours, minutes, seconds] = parts;
  if (
    type === 'dayTimeDuration'
      ? (years ?? months)
      : type === 'yearMonthDuration' && /[DT]/.test(value.text)
  ) {
    return undefined;
  }
  const whole = ((BigInt(days ?? 0) * 24n + BigInt(hours ?? 0)) * 60n + BigInt(minutes ?? 0)) * 60n;
  const total = new Decimal(whole).plus(Decimal.parse(seconds ?? '0'));
  return {
    months: (sign ? -1 : 1) * (12 * Number(years ?? 0) + Number(months ?? 0)),
    seconds: sign ? total.negated() : total,
  };
}

/** The moment as a value of `type`, without the fields that the type lacks. */
export function fromMoment(moment: Moment, type: string): Value {
  const two = (number: number): string => String(number).padStart(2, '0');
  const year = `${moment.year < 0 ? '-' : ''}${String(Math.abs(moment.year)).padStart(4, '0')}`;
  const date = `${year}-${two(moment.month)}-${two(moment.day)}`;
  const time = `${two(moment.hour)}:${two(moment.minute)}:${two(moment.second)}${moment.fraction && `.${moment.fraction}`}`;
  const forms: Record<string, string> = {
    dateTime: `${date}T${time}`,
    date,
    time,
    gYear: year,
    gYearMonth: date.slice(0, -3),
  };
  return typed(forms[type] + moment.zone.replace(/[+-]00:00/, 'Z'), type);
}

/** The duration as a value of `type`, without the fields that the type lacks. */
export function fromDuration(duration: Duration, type: string): Value {
  const months = type === 'dayTimeDuration' ? 0 : duration.months;
  const seconds = type === 'yearMonthDuration' ? new Decimal(0n) : duration.seconds;
  const [whole, fraction] = seconds.toString().replace('-', '').split('.');
  const part = (count: bigint | number | string, unit: string): string =>
    Number(count) === 0 ? '' : `${count}${unit}`;
  const total = BigInt(whole);
  const date =
    part(Math.floor(Math.abs(months) / 12), 'Y') +
    part(Math.abs(months) % 12, 'M') +
    part(total / 86_400n, 'D');
  const time =
    part((total / 3600n) % 24n, 'H') +
    part((total / 60n) % 60n, 'M') +
    part(`${total % 60n}${fraction ? `.${fraction}` : ''}`, 'S');
  const text = date + (time && `T${time}`) || (type === 'yearMonthDuration' ? '0M' : 'T0S');
  return typed(`${months < 0 || seconds.units < 0n ? '-' : ''}P${text}`, type);
}

/** A total order, which takes a missing zone for UTC. */
export function orderMoments(a: Moment, b: Moment): number {
  return a.instant - b.instant || (a.fraction < b.fraction ? -1 : a.fraction > b.fraction ? 1 : 0);
}

/**
 * Returns undefined if the order of two dates depends on the zone that one of them lacks. For other types,
 * a missing zone is taken as UTC.
 */
export function compareMoments(a: Moment, b: Moment): number | undefined {
  const isOpen =
    a.type === 'date' &&
    (a.zone === '') !== (b.zone === '') &&
    Math.abs(a.instant - b.instant) <= WIDEST_ZONE_SECONDS;
  return isOpen ? undefined : orderMoments(a, b);
}

/** Returns NaN if one duration has more months and the other more seconds. */
export function compareDurations(a: Duration, b: Duration): number {
  const [months, seconds] = [Math.sign(a.months - b.months), a.seconds.compare(b.seconds)];
  return months * seconds < 0 ? Number.NaN : months || seconds;
}

function secondsOf({ instant, fraction }: Moment): Decimal {
  return new Decimal(BigInt(instant)).plus(Decimal.parse(`0.${fraction}`));
}

function shifted(moment: Moment, { months, seconds }: Duration): Maybe {
  const { type, year, month, day, zone } = moment;
  const lastDay = daysOf(year, month + months + 1, 0);
  const days = Math.min(daysOf(year, month + months, day), lastDay) - daysOf(year, month, day);
  if (Number.isNaN(days)) return undefined;
  const exact = secondsOf(moment).plus(seconds);
  const whole = exact.floor();
  const local = Number(whole.units) + zoneSecondsOf(zone) + days * DAY_SECONDS;
  if (!Number.isSafeInteger(local)) return undefined;
  return fromMoment(
    momentAt(type, local, exact.plus(whole.negated()).toString().slice(2), zone),
    type,
  );
}

/** a + b, or a - b. SPARQL 1.1 has neither, but most engines do. */
export function addTemporal(a: Value, b: Value, subtracts: boolean): Maybe {
  const [moment, other, given] = [momentOf(a), momentOf(b), durationOf(b)];
  if (moment && other && subtracts && moment.type === other.type) {
    return fromDuration(
      { months: 0, seconds: secondsOf(moment).plus(secondsOf(other).negated()) },
      'dayTimeDuration',
    );
  }
  if (!given) return undefined;
  const duration = subtracts ? { months: -given.months, seconds: given.seconds.negated() } : given;
  if (moment) return shifted(moment, duration);
  const first = durationOf(a);
  if (!first) return undefined;
  const sum = {
    months: first.months + duration.months,
    seconds: first.seconds.plus(duration.seconds),
  };
  if (sum.months * Number(sum.seconds.units) < 0) return undefined;
  return fromDuration(sum, typeNameOf(a) === typeNameOf(b) ? typeNameOf(a) : 'duration');
}
