/**
 * The layouts that are told from the names of files. `git/` is chosen by an option, and
 * `bear-tb.ts` by the content of a lone file.
 */

import type { ReadingRecord } from '../../../format/reading-record.js';
import { type FileSet, type InputFile, type Layout, oneFileSet } from '../file-set.js';
import { changesetNameOf, changesets } from './changesets.js';
import { dumps } from './dumps.js';
import { folders } from './folders.js';
import { patches } from './patches.js';
import { knownSplitDumps, splitDumps } from './split-dumps.js';

/** Each takes the files that it recognises; the last takes whatever is left. */
const LAYOUTS: readonly Layout[] = [changesets, patches, folders, splitDumps, dumps];

/** `known` is the layout that an option or the archive names. */
export function fileSetsOfFiles(
  files: readonly InputFile[],
  known: ReadingRecord['layout'],
): FileSet[] {
  if (known === 'files') {
    return files.map((file) => patches.take([file])[0] ?? oneFileSet(file, dumps, 'dump'));
  }
  let left = files;
  return LAYOUTS.flatMap((layout) => {
    const fileSets = (layout === splitDumps && known === 'split' ? knownSplitDumps : layout).take(
      left,
    );
    const taken = new Set(
      fileSets.flatMap((fileSet) => fileSet.files.map(({ document }) => document)),
    );
    left = left.filter(({ document }) => !taken.has(document));
    return fileSets;
  });
}

export function isChange(entry: InputFile): boolean {
  return entry.syntax === 'patch' || changesetNameOf(entry) !== undefined;
}
