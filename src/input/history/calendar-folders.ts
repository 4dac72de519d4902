/** Removes folders that only group the versions by year, month or major version. */

import { groupBy } from '../../common/group-by.js';
import { stemOf } from '../document/file-names.js';
import type { InputFile } from './file-set.js';
import { topOf, withoutTop } from './layouts/folders.js';
import { sameKind } from './version-names.js';

const YEAR = /^(19|20)\d\d$/;
const MONTH = /^(19|20)\d\d-\d\d$/;

function innerName(entry: InputFile): string {
  const inner = withoutTop(entry);
  return topOf(inner).slice(0, -1) || stemOf(inner.path);
}

/** Whether `inner` is a month or a day within `outer`: 01 in 2023, or 15 in 2023-01. */
function countsOn(outer: string, inner: string): boolean {
  const most = YEAR.test(outer) ? 12 : MONTH.test(outer) ? 31 : 0;
  return /^\d\d$/.test(inner) && +inner >= 1 && +inner <= most;
}

/** Whether `inner` starts with the number of `outer`: 2023-01-15 in 2023, or 1.1 in v1. */
function startsAlike(outer: string, inner: string): boolean {
  const [start, whole] = [outer, inner].map((name) => name.match(/\d+/g)?.join('.') ?? '');
  return (
    start !== '' && whole.startsWith(YEAR.test(start) ? start : `${start}.`) && whole !== start
  );
}

/** The same files, with each version's folder or file at the top. */
export function withoutCalendar(entries: readonly InputFile[]): readonly InputFile[] {
  if (entries.length === 0 || !entries.every(topOf)) return entries;
  const outerName = (entry: InputFile): string => topOf(entry).slice(0, -1);
  if (entries.every((entry) => countsOn(outerName(entry), innerName(entry)))) {
    return withoutCalendar(
      entries.map((entry) => ({ ...entry, path: entry.path.replace('/', '-') })),
    );
  }
  const areReleases =
    entries.every(
      (entry) =>
        startsAlike(outerName(entry), innerName(entry)) &&
        sameKind(innerName(entry), innerName(entries[0])),
    ) &&
    // Files may be the numbered parts of their folder's version: 1.0/o-1.0-1.nt.
    entries.every((entry) => topOf(withoutTop(entry)) || /^\D*\d+\D*$/.test(outerName(entry))) &&
    [...groupBy(entries, topOf).values()].some((files) => new Set(files.map(innerName)).size > 1);
  return areReleases ? withoutCalendar(entries.map(withoutTop)) : entries;
}
