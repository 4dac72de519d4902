/** Versions as people know them. An index is shown only where there is no label, and never bare. */

import { printable } from '../common/errors.js';
import { counted, formatCount } from '../common/units.js';
import type { VersionInfo } from '../format/version-table.js';
import type { VersionRange } from '../query/ranges.js';

type Named = Pick<VersionInfo, 'index' | 'label' | 'date'>;

/** It can be given back as a selector. */
export function nameOfVersion({ index, label }: Named): string {
  return label === null ? `version:${index}` : printable(label);
}

export function titleOfVersion(version: Named): string {
  const day = version.date?.slice(0, 10);
  return `${nameOfVersion(version)}${day && !version.label?.includes(day) ? ` (${printable(day)})` : ''}`;
}

/** Who made a version, and why. It is empty if neither is known. */
export function creditOf({ author, message }: Pick<VersionInfo, 'author' | 'message'>): string {
  return printable([author, message].filter(Boolean).join(': '));
}

const SHOWN_RANGES = 3;

export function describeRanges(
  versions: readonly Named[],
  ranges: readonly VersionRange[],
): string {
  const parts = ranges.slice(0, SHOWN_RANGES).map(([first, last]) => {
    if (last < versions.length - 1) {
      return first === last
        ? `in ${nameOfVersion(versions[first])}`
        : `from ${nameOfVersion(versions[first])} to ${nameOfVersion(versions[last])}`;
    }
    return first === 0 ? 'in all versions' : `since ${nameOfVersion(versions[first])}`;
  });
  return [
    ...parts,
    ...(ranges.length > SHOWN_RANGES
      ? [`and ${counted(ranges.length - SHOWN_RANGES, 'more period')}`]
      : []),
  ].join(', ');
}

export function countsText({ added, removed }: { added: number; removed: number }): string {
  return `${counted(added, 'triple')} added, ${formatCount(removed)} removed`;
}
