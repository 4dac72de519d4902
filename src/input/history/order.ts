/** Puts the file sets of a history in order, and warns where the order is a guess. */

import { printable } from '../../common/errors.js';
import type { Warn } from '../document/document.js';
import { warnPassedOver } from './discovery.js';
import type { FileSet } from './file-set.js';
import { allOf, type FilterRule, type Reporting } from './rules.js';
import { spelledOut, withYearFirst } from './spell-out.js';
import { compareNaturally, dateIn, kindOf, sameKind } from './version-names.js';

const FIRST_WORD = /(?<![a-z])(base|initial|first|original|old)(?![a-z])/i;
const ABOUT_THE_DATA = /^(void|dcat|dataid|meta(data)?|about|context|licen[cs]e|provenance)$/i;
const LAST_WORD = /(?<![a-z])(latest|current|head|main|master)(?![a-z])/gi;

const isDump = ({ role }: FileSet): boolean => role === 'dump';

/** Changes follow the only dump, whatever its name. */
export function dumpFirst(fileSets: readonly FileSet[]): FileSet[] {
  const whole = fileSets.filter(isDump);
  return whole.length === 1
    ? [...whole, ...fileSets.filter((fileSet) => !isDump(fileSet))]
    : [...fileSets];
}

function passOver(
  fileSets: readonly FileSet[],
  isStranger: (fileSet: FileSet) => boolean,
  warn: Warn,
  reason: string,
): FileSet[] | undefined {
  const strangers = fileSets.filter(isStranger);
  warnPassedOver(
    warn,
    strangers.flatMap((fileSet) => fileSet.files),
    reason,
  );
  return strangers.length > 0 ? fileSets.filter((fileSet) => !isStranger(fileSet)) : undefined;
}

function areNumberedData(dumps: readonly FileSet[]): boolean {
  return (
    dumps.length > 0 &&
    dumps.every(({ label }) => /\d/.test(label ?? '') && !ABOUT_THE_DATA.test(kindOf(label ?? '')))
  );
}

/** These rules leave out files that lie among the versions but are not versions. */
export const STRANGER_RULES: readonly FilterRule<FileSet>[] = [
  {
    name: 'a description such as void.ttl among numbered versions is left out',
    example: 'h/1.nt h/2.nt h/void.nt => build h',
    apply({ items: fileSets, warn }) {
      const isAbout = (fileSet: FileSet): boolean =>
        isDump(fileSet) && ABOUT_THE_DATA.test(fileSet.label ?? '');
      if (!areNumberedData(fileSets.filter((fileSet) => isDump(fileSet) && !isAbout(fileSet)))) {
        return undefined;
      }
      return passOver(
        fileSets,
        isAbout,
        warn,
        'its name suggests that it only describes the data. If it is a version, name all the files as inputs.',
      );
    },
  },
  {
    name: 'changes that are older than the only dump are left out',
    example: 'h/d-2024-01-03.nt h/2024-01-02.added.nt h/2024-01-04.added.nt => build h',
    apply({ items: fileSets, warn }) {
      const dumps = fileSets.filter(isDump);
      const start = dateIn(dumps[0]?.label ?? '')?.slice(0, 10);
      if (!start || dumps.length > 1 || !areNumberedData(dumps)) return undefined;
      const isEarly = ({ label }: FileSet): boolean => (dateIn(label ?? '') ?? start) < start;
      return passOver(fileSets, isEarly, warn, 'these changes are older than the dump.');
    },
  },
  {
    name: 'changes to versions that are also there as dumps are left out',
    example: 'h/IC/1.nt h/IC/2.nt h/CB/data-added_1-2.nt => build h',
    apply({ items: fileSets, warn }) {
      const keyOf = ({ label }: FileSet): string => (label ?? '').replace(/^\D*0*/, '');
      const whole = new Set(fileSets.filter(isDump).map(keyOf));
      const isDouble = (fileSet: FileSet): boolean =>
        !isDump(fileSet) && whole.size > 1 && keyOf(fileSet) !== '' && whole.has(keyOf(fileSet));
      return passOver(fileSets, isDouble, warn, 'these versions are also there as dumps.');
    },
  },
];

/** Where a file set goes in the order. If some names have a number, a name without one gets a guess. */
const [FIRST, BY_NUMBER, AFTER_NUMBERED, CURRENT] = [0, 1, 2, 3];

/** The order of the file sets of one folder. */
export function inNaturalOrder(found: readonly FileSet[], reporting: Reporting): FileSet[] {
  const { warn } = reporting;
  const fileSets = allOf(STRANGER_RULES, found, reporting);
  const turned = withYearFirst(fileSets.map(({ label }) => spelledOut(label ?? '')));
  if (turned.isGuess) {
    warn(
      'the dates in the names are taken as day, month, year. If that is wrong, give the versions in order.',
    );
  }
  const labels = turned.names;
  // Ignore digits in a word that all names share, as in w3c.ttl and w3c-1.0.ttl.
  const shared = /^.*[a-z](?![a-z])/i.exec(labels.reduce(commonStart))?.[0].length ?? 0;
  const keyed = fileSets.map((fileSet, i) => {
    const start = labels[i].slice(shared).search(/\d/);
    return {
      fileSet,
      label: labels[i],
      number: start < 0 ? undefined : labels[i].slice(shared + start),
    };
  });
  const kinds = new Set(
    keyed.flatMap(({ label, number }) => (number === undefined ? [] : kindOf(label))),
  );
  // Among numbered names, one without a number is most often the current version.
  const rankOf = ({ label, number }: (typeof keyed)[number]): number => {
    if (number !== undefined || kinds.size === 0) return BY_NUMBER;
    if (FIRST_WORD.test(label)) return FIRST;
    return kinds.has(kindOf(label)) || label.search(LAST_WORD) >= 0 ? CURRENT : AFTER_NUMBERED;
  };
  const sorted = keyed
    .map((item) => ({ ...item, rank: rankOf(item) }))
    .sort(
      (a, b) =>
        a.rank - b.rank ||
        compareNaturally(a.number ?? '', b.number ?? '') ||
        compareNaturally(a.label, b.label),
    );
  const ordered = dumpFirst(sorted.map(({ fileSet }) => fileSet));
  const hasOneDump = fileSets.filter(isDump).length === 1;
  for (const { fileSet, rank } of sorted) {
    if (rank === BY_NUMBER || (hasOneDump && isDump(fileSet))) continue;
    const place =
      rank === FIRST
        ? 'first'
        : fileSet === ordered.at(-1)
          ? 'last, as the current version'
          : 'after the numbered ones';
    warn(
      `${printable(fileSet.name ?? '')} has no number, and is put ${place}. If that is wrong, give the versions in order.`,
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
