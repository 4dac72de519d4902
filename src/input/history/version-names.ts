/** What a version's name says: its place in a history, and its date. */

import { normalizeDate } from '../../common/dates.js';
import { labelOfName } from '../../system/raw-names.js';
import { spelledOut } from './spell-out.js';

export const PRERELEASE =
  /[-._~]?(?:alpha|beta|milestone|pre|preview|rc|dev|draft|snapshot)(?![a-z])/i;
const STARTS_PRERELEASE = new RegExp(`^${PRERELEASE.source}`, 'i');
/** A word that only introduces a number, like the v of v1.0. */
const VERSION_WORD = /(?<![a-z])(?:v|ver|version|r|rel|release)[-_. ]?(?=\d)/gi;

function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Numbers by value, so 9.0 comes before 10.0, and 2.0-rc1 before 2.0. No locale is involved. */
export function compareNaturally(a: string, b: string): number {
  // Splitting puts text at the even places and numbers at the odd ones.
  const [left, right] = [a, b].map((name) =>
    spelledOut(name).replace(VERSION_WORD, '').toLowerCase().replace(/[-_ ]/g, '.').split(/(\d+)/),
  );
  for (let i = 0; i < left.length && i < right.length; i++) {
    const order =
      i % 2 === 1
        ? Math.sign(Number(BigInt(left[i]) - BigInt(right[i])))
        : Number(i > 0 && STARTS_PRERELEASE.test(right[i])) -
            Number(i > 0 && STARTS_PRERELEASE.test(left[i])) || compareText(left[i], right[i]);
    if (order !== 0) return order;
  }
  return left.length - right.length || compareText(a, b);
}

/** A year outside 1900 to 2099 needs hyphens. Without them, such digits are more likely a serial number. */
const DATE =
  /(?<!\d)((?:19|20)\d\d|[12]\d{3}(?=-))([-_./]?)(\d\d)\2(\d\d)(?:T(\d\d)[-:]?(\d\d)(?:[-:]?(\d\d))?(Z|[+-]\d\d:?\d\d)?)?(?!\d)/;
/** Eight digits in a hexadecimal hash are no date. */
export const HASH = /(?<![a-z\d])(?=\d*[a-f])[\da-f]{9,}(?![a-z\d])/g;

export function dateMatchIn(name: string): RegExpExecArray | undefined {
  return (dateIn(name) !== null && DATE.exec(name)) || undefined;
}

/** The first date in a name, year first. */
export function dateIn(name: string): string | null {
  const match = DATE.exec(name.replace(HASH, ''));
  if (!match) return null;
  const [, year, , month, day, hour, minute, second = '00', zone = ''] = match;
  const time = hour === undefined ? '' : `T${hour}:${minute}:${second}${zone}`;
  return normalizeDate(`${year}-${month}-${day}${time}`) ?? null;
}

/**
 * Whether the labels only count the versions, from 0 or from 1, when `before` versions precede
 * them. A version without a label fits any count.
 */
export function isCounter(labels: readonly (string | null)[], before: number): boolean {
  const counts = (first: number): boolean =>
    labels.every((label, i) => label === null || (/^\d+$/.test(label) && +label === first + i));
  return counts(before) || counts(before + 1);
}

/** Whether a name has a release number, as `v2` and `2024` do, but `dcat3` and `Q1` do not. */
export function isReleaseName(name: string): boolean {
  return /(?<![a-z\d])\d|\d{4}|\d[._-]\d/i.test(spelledOut(name).replace(VERSION_WORD, ''));
}

/** The same for two spellings of one release's name, such as `007` and `7`. */
export function releaseKeyOf(name: string): string {
  return labelOfName(name).replace(/^0+(?=\d+$)/, '');
}

/** A name without its numbers, and without the words and separators that belong to them. */
export function kindOf(name: string): string {
  return spelledOut(name)
    .replace(HASH, '')
    .replace(VERSION_WORD, '')
    .replace(new RegExp(`(?<=\\d)(${PRERELEASE.source}|T(?=\\d)|Z$)`, 'gi'), '')
    .replace(/[\d\s._/-]+/g, '')
    .toLowerCase();
}

/** Whether two names differ in their numbers at most, as those of two versions do. */
export function sameKind(a: string, b: string): boolean {
  return kindOf(a) === kindOf(b);
}
