/** A folder for each version, whose files together hold its triples. */

import { groupBy } from '../../../group-by.js';
import type { Entry, Layout, Step } from '../step.js';
import { compareNaturally } from '../version-names.js';

export function topOf({ path }: Entry): string {
  return path.slice(0, path.indexOf('/') + 1);
}

export function folderStep(name: string, entries: readonly Entry[]): Step {
  const files = entries.toSorted((a, b) => compareNaturally(a.path, b.path));
  return { name, label: name, layout: folders, role: 'dump', files };
}

export function withoutTop(entry: Entry): Entry {
  return { ...entry, path: entry.path.slice(topOf(entry).length) };
}

export const folders: Layout = {
  description: 'one folder per version',
  manyFiles: 'folders',
  take: (files) =>
    [...groupBy(files.filter(topOf), topOf)].map(([top, inside]) =>
      folderStep(top.slice(0, -1), inside.map(withoutTop)),
    ),
};
