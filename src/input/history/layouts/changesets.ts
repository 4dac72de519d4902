/**
 * For each version, files of added and of deleted triples: BEAR's `data-added_1-2.nt`, DBpedia
 * Live's `000001.removed.nt.gz`, `2024-01-15/added.nt` or `deleted/7.nt`.
 */

import { badInput } from '../../../common/errors.js';
import { groupBy } from '../../../common/group-by.js';
import { stemOf } from '../../document/file-names.js';
import {
  type ChangesetName,
  type FileSet,
  type InputFile,
  type Layout,
  oneFileSet,
} from '../file-set.js';
import { compareNaturally, dateIn, sameKind } from '../version-names.js';

const ADDED = 'added|additions|inserted|insertions|reinserted';
const ROLE = `${ADDED}|deleted|deletions|removed|removals`;
/** These are ordinary words too, so they count only where the rest of the name is a number. */
const SHORT_ROLE =
  /^(\d[\d._-]*?)[-_.](add|ins|insert|del|delete|rem|remove|clear)s?$|^(add|ins|insert|del|delete|rem|remove)s?[-_.]?(\d[\d._-]*)$/i;
/** The role stands last, or just before the number. */
const ROLE_IN_NAME = new RegExp(`(?:^|[-_. ])(${ROLE})(?:$|[-_. ]?(?=v?\\d))`, 'i');
const FOLDER_OF_CHANGES = /^(diff|delta|change|changeset|changelog)s?$/i;
const ONLY_ROLE = new RegExp(`^(${ROLE})$`, 'i');

/** The word for the role, and the name of the version. */
function splitName(stem: string, parent: string): [role: string, label: string] | undefined {
  if (ONLY_ROLE.test(stem)) return [stem, parent];
  if (ONLY_ROLE.test(parent)) return [parent, stem];
  const short = SHORT_ROLE.exec(stem);
  if (short) return [short[2] ?? short[3], short[1] ?? short[4]];
  const match = ROLE_IN_NAME.exec(stem);
  if (!match) return undefined;
  const sides = [stem.slice(0, match.index), stem.slice(match.index + match[0].length)];
  return [match[1], sides.filter(Boolean).join('-')];
}

export function changesetNameOf({
  document: { name },
  syntax,
  isDump,
}: InputFile): ChangesetName | undefined {
  const folders = name.split(/[/\\]/).slice(0, -1);
  if (ONLY_ROLE.test(stemOf(name)) && FOLDER_OF_CHANGES.test(folders.at(-1) ?? '')) folders.pop();
  const [word, own] = splitName(stemOf(name), folders.at(-1) ?? '') ?? [];
  if (isDump || syntax === 'patch' || word === undefined || own === undefined || !/\d/.test(own)) {
    return undefined;
  }
  if (word === 'clear') {
    throw badInput(
      name,
      "DBpedia Live's .clear files delete by a pattern, which is unsupported. Give dumps, or changesets that list each deleted triple.",
    );
  }
  const role = /^(add|ins|reins)/i.test(word) ? 'added' : 'deleted';
  const counts = dateIn(own) === null ? /^\D*(?:(\d{1,15})-)?(\d{1,9})\D*$/.exec(own) : null;
  if (!counts) return { role, label: own };
  const [, from, to] = counts;
  // 2024-01 is a month.
  if (from !== undefined) {
    return +to > +from || own.startsWith('data-')
      ? { role, label: to, from: +from, to: +to }
      : { role, label: own };
  }
  if (own === folders.at(-1) || ONLY_ROLE.test(folders.at(-1) ?? '')) folders.pop();
  const series =
    folders.slice(folders.findLastIndex((folder) => !/^\d[\d-]*$/.test(folder)) + 1).join('/') ||
    undefined;
  return { role, label: series ? `${series}/${own}` : own, to: +to, series };
}

export const changesets: Layout = {
  description: 'changesets',
  take: (files) =>
    files.flatMap((file) => {
      const changeset = changesetNameOf(file);
      return changeset
        ? [{ ...oneFileSet(file, changesets, changeset.role), label: changeset.label, changeset }]
        : [];
    }),
};

/** Groups the file sets by version. Consecutive changesets are sorted, and paired by their names. */
export function groupChangesets(fileSets: readonly FileSet[]): FileSet[][] {
  const groups: FileSet[][] = [];
  for (let start = 0, end = 1; start < fileSets.length; start = end++) {
    while (fileSets[start].changeset && fileSets[end]?.changeset) end++;
    const stretch = groupBy(
      fileSets.slice(start, end),
      ({ label }) => label?.replace(/(?<!\d)0+(?=\d)/g, '') ?? '',
    );
    for (const [, group] of [...stretch].sort(([a], [b]) => compareNaturally(a, b))) {
      groups.push(group);
    }
  }
  return groups;
}

/** The state of the history that the next changeset must follow. */
export interface Position {
  /** The numbers that the last version may have. If the list is empty, any number may follow. */
  readonly numbers: readonly number[];
  readonly series?: string | undefined;
  readonly label: string | null;
}

/** Why the changeset cannot come next, if it cannot. */
export function breakBefore(
  { label, from, to, series }: ChangesetName,
  last: Position,
): string | undefined {
  if (to === undefined) {
    const repeats =
      last.label !== null &&
      sameKind(last.label, label) &&
      compareNaturally(last.label, label) >= 0;
    return repeats ? `it does not come after ${last.label}. Was it given twice?` : undefined;
  }
  const before = from ?? to - 1;
  const restarts =
    from === undefined && to <= 1 && compareNaturally(last.series ?? '', series ?? '') < 0;
  const goesBack = series && last.series && compareNaturally(last.series, series) > 0;
  if (!goesBack && (last.numbers.length === 0 || last.numbers.includes(before) || restarts)) {
    return undefined;
  }
  const [number] = last.numbers;
  const next = from === undefined ? number + 1 : `${number}-${number + 1}`;
  return before < number || goesBack
    ? `it changes version ${before}, but follows version ${number}. Was it given twice?`
    : `it changes version ${before}, but follows version ${number}: the changeset ${next} is missing. Give that one first. If it changes nothing, give an empty file.`;
}
