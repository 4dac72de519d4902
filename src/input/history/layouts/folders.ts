/** A folder for each version, whose files together hold its triples. */

import { groupBy } from '../../../common/group-by.js';
import type { FileSet, InputFile, Layout } from '../file-set.js';
import { compareNaturally } from '../version-names.js';

export function topOf({ path }: InputFile): string {
  return path.slice(0, path.indexOf('/') + 1);
}

export function folderFileSet(name: string, entries: readonly InputFile[]): FileSet {
  const files = entries.toSorted((a, b) => compareNaturally(a.path, b.path));
  return { name, label: name, layout: folders, role: 'dump', files };
}

export function withoutTop(entry: InputFile): InputFile {
  return { ...entry, path: entry.path.slice(topOf(entry).length) };
}

export const folders: Layout = {
  description: 'one folder per version',
  manyFiles: 'folders',
  take: (files) =>
    [...groupBy(files.filter(topOf), topOf)].map(([top, inside]) =>
      folderFileSet(top.slice(0, -1), inside.map(withoutTop)),
    ),
};
