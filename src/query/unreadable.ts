/**
 * Warns of the versions in which a lenient build could not read a file, as answers about them may be out of
 * date.
 */

import { printable } from '../common/errors.js';
import { formatCount } from '../common/units.js';
import { UNREADABLE_REVISION, type VersionInfo } from '../format/version-table.js';
import type { VersionRange } from './ranges.js';
import { ELSEWHERE } from './versions.js';

const NAMED_VERSIONS = 3;

/** Of the branch at hand. */
export const EVERY_VERSION: VersionRange = [0, ELSEWHERE - 1];

/** A version, or a range of them. */
export type VersionOrRange = number | Readonly<VersionRange>;

function isAmong(index: number, asked: readonly VersionOrRange[]): boolean {
  return asked.some((own) =>
    typeof own === 'number' ? own === index : own[0] <= index && index <= own[1],
  );
}

/**
 * Returns undefined if all the asked versions could be read. `versions` may be limited to those with
 * faults.
 */
export function unreadableWarning(
  versions: readonly VersionInfo[],
  asked: readonly VersionOrRange[],
): string | undefined {
  const names = versions
    .filter(({ index, faults }) => faults?.skipped[UNREADABLE_REVISION] && isAmong(index, asked))
    .map(({ index, label }) => (label === null ? `version:${index}` : printable(label)));
  if (names.length === 0) return undefined;
  const listed =
    names.length > NAMED_VERSIONS
      ? `${formatCount(names.length)} versions, the first ${names[0]} and the last ${names.at(-1)}`
      : names.join(' and ');
  return `a file could not be read in ${listed}. The archive has its earlier content there, if any, so changes may be missing, or show in a later version.`;
}
