/** Puts the steps of a history in order, and says so where that is a guess. */

import { printable } from '../../errors.js';
import type { Warn } from '../document/document.js';
import { warnPassedOver } from './discovery.js';
import { allOf, type Filter, type Reporting } from './rules.js';
import { spelledOut, withYearFirst } from './spell-out.js';
import type { Step } from './step.js';
import { compareNaturally, dateIn, kindOf, sameKind } from './version-names.js';

const FIRST_WORD = /(?<![a-z])(base|initial|first|original|old)(?![a-z])/i;
const ABOUT_THE_DATA = /^(void|dcat|dataid|meta(data)?|about|context|licen[cs]e|provenance)$/i;
const LAST_WORD = /(?<![a-z])(latest|current|head|main|master)(?![a-z])/gi;

/** Changes follow the only dump, whatever its name. */
export function dumpFirst(steps: readonly Step[]): Step[] {
  const whole = steps.filter((step) => step.role === 'dump');
  return whole.length === 1
    ? [...whole, ...steps.filter((step) => step.role !== 'dump')]
    : [...steps];
}

function passOver(
  steps: readonly Step[],
  isStranger: (step: Step) => boolean,
  warn: Warn,
  reason: string,
): Step[] | undefined {
  const strangers = steps.filter(isStranger);
  warnPassedOver(
    warn,
    strangers.flatMap((step) => step.files),
    reason,
  );
  return strangers.length > 0 ? steps.filter((step) => !isStranger(step)) : undefined;
}

const isDump = ({ role }: Step): boolean => role === 'dump';

function areNumberedData(dumps: readonly Step[]): boolean {
  return (
    dumps.length > 0 &&
    dumps.every(({ label }) => /\d/.test(label ?? '') && !ABOUT_THE_DATA.test(kindOf(label ?? '')))
  );
}

/** They leave out what lies among the versions, but is none. */
export const STRANGER_RULES: readonly Filter<Step>[] = [
  {
    name: 'a description such as void.ttl among numbered versions is left out',
    example: 'h/1.nt h/2.nt h/void.nt => build h',
    apply({ items: steps, warn }) {
      const isAbout = (step: Step): boolean =>
        isDump(step) && ABOUT_THE_DATA.test(step.label ?? '');
      if (!areNumberedData(steps.filter((step) => isDump(step) && !isAbout(step)))) {
        return undefined;
      }
      return passOver(
        steps,
        isAbout,
        warn,
        'its name suggests that it only describes the data. If it is a version, name all the files as inputs.',
      );
    },
  },
  {
    name: 'changes that are older than the only dump are left out',
    example: 'h/d-2024-01-03.nt h/2024-01-02.added.nt h/2024-01-04.added.nt => build h',
    apply({ items: steps, warn }) {
      const dumps = steps.filter(isDump);
      const start = dateIn(dumps[0]?.label ?? '')?.slice(0, 10);
      if (!start || dumps.length > 1 || !areNumberedData(dumps)) return undefined;
      const isEarly = ({ label }: Step): boolean => (dateIn(label ?? '') ?? start) < start;
      return passOver(steps, isEarly, warn, 'these changes are older than the dump.');
    },
  },
  {
    name: 'changes to versions that are also there as dumps are left out',
    example: 'h/IC/1.nt h/IC/2.nt h/CB/data-added_1-2.nt => build h',
    apply({ items: steps, warn }) {
      const keyOf = ({ label }: Step): string => (label ?? '').replace(/^\D*0*/, '');
      const whole = new Set(steps.filter(isDump).map(keyOf));
      const isDouble = (step: Step): boolean =>
        !isDump(step) && whole.size > 1 && keyOf(step) !== '' && whole.has(keyOf(step));
      return passOver(steps, isDouble, warn, 'these versions are also there as dumps.');
    },
  },
];

/** The order of the steps of one folder. */
export function inNaturalOrder(found: readonly Step[], reporting: Reporting): Step[] {
  const { warn } = reporting;
  const steps = allOf(STRANGER_RULES, found, reporting);
  const turned = withYearFirst(steps.map(({ label }) => spelledOut(label ?? '')));
  if (turned.isGuess) {
    warn(
      'the dates in the names are taken as day, month, year. If that is wrong, give the versions in order.',
    );
  }
  const labels = turned.names;
  // A number in the word that all names share, as in w3c.ttl and w3c-1.0.ttl, counts nothing.
  const shared = /^.*[a-z](?![a-z])/i.exec(labels.reduce(commonStart))?.[0].length ?? 0;
  const keyed = steps.map((step, i) => {
    const start = labels[i].slice(shared).search(/\d/);
    return {
      step,
      label: labels[i],
      number: start < 0 ? undefined : labels[i].slice(shared + start),
    };
  });
  const kinds = new Set(
    keyed.flatMap(({ label, number }) => (number === undefined ? [] : kindOf(label))),
  );
  // Among numbered names, one without a number is most often the current version.
  const rankOf = ({ label, number }: (typeof keyed)[number]): number => {
    if (number !== undefined || kinds.size === 0) return 0;
    if (FIRST_WORD.test(label)) return -1;
    return kinds.has(kindOf(label)) || label.search(LAST_WORD) >= 0 ? 2 : 1;
  };
  const sorted = keyed
    .map((item) => ({ ...item, rank: rankOf(item) }))
    .sort(
      (a, b) =>
        a.rank - b.rank ||
        compareNaturally(a.number ?? '', b.number ?? '') ||
        compareNaturally(a.label, b.label),
    );
  const ordered = dumpFirst(sorted.map(({ step }) => step));
  const hasOneDump = steps.filter((step) => step.role === 'dump').length === 1;
  for (const { step, rank } of sorted) {
    if (rank === 0 || (hasOneDump && step.role === 'dump')) continue;
    const place =
      rank < 0
        ? 'first'
        : step === ordered.at(-1)
          ? 'last, as the current version'
          : 'after the numbered ones';
    warn(
      `${printable(step.name ?? '')} has no number, and is put ${place}. If that is wrong, give the versions in order.`,
    );
  }
  return ordered;
}

export function commonStart(a: string, b: string): string {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  return a.slice(0, same);
}

/** A shell's * puts 10 before 9. Changesets are sorted anyway; the others are left as given. */
export function warnOfOrder(labels: readonly (string | null)[], warn: Warn): void {
  const names = labels.filter((label) => label !== null);
  const early = names.findIndex(
    (name, i) =>
      i > 0 &&
      sameKind(names[i - 1], name) &&
      /\d/.test(name) &&
      compareNaturally(names[i - 1], name) > 0,
  );
  if (early > 0) {
    warn(
      `${names[early]} is taken as later than ${names[early - 1]}, as given. A folder is read in natural order.`,
    );
  }
}
