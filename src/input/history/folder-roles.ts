/** Decides whether each folder or package among the inputs is one version, or holds several. */

import { basename, resolve } from 'node:path';
import { lastInputLabelOf } from '../../format/version-table.js';
import { stemOf, withoutPackageEnding } from '../document/file-names.js';
import type { Discovery } from './discovery.js';
import type { FileSet, InputFile, Listing } from './file-set.js';
import { ArchivedNames } from './known-releases/archived-names.js';
import { topOf } from './layouts/folders.js';
import { isChange } from './layouts/registry.js';
import { isHistory } from './nesting.js';
import { firstOf, type Rule } from './rules.js';
import { isReleaseName, sameKind } from './version-names.js';

export type FolderRole = 'version' | 'history';

export function folderName({ name }: Listing): string {
  return withoutPackageEnding(basename(resolve(name)));
}

interface Folders extends Pick<Discovery, 'options' | 'record' | 'earlier'> {
  readonly listings: readonly Listing[];
  /** The name of the archive's last version, if it has one, and then those of the folders. */
  readonly names: readonly string[];
  /** The file sets that the folders would hold as histories. */
  asHistories(): FileSet[];
}

const when = (holds: boolean, role: FolderRole): FolderRole | undefined =>
  holds ? role : undefined;

function areNamedAlike({ names }: Folders): boolean {
  return names.length > 1 && names.every((name) => /\d/.test(name) && sameKind(name, names[0]));
}

function growsByFolders({ record }: Folders): boolean {
  return record.layout === 'folders' || record.blankLabels === 'path';
}

function holdsArchivedRelease(folders: Folders): boolean {
  if (folders.earlier.length === 0) return false;
  const fileSets = folders.asHistories();
  const archived = new ArchivedNames(
    folders,
    fileSets.map(({ label }) => label),
  );
  return fileSets.some(
    ({ label, layout }) =>
      label !== null &&
      isReleaseName(label) &&
      // The parts of one release may be numbered as versions are.
      (layout.manyFiles === 'folders' || !growsByFolders(folders)) &&
      (archived.byInputLabel(label) ?? archived.bySimilarLabel(label)) !== undefined,
  );
}

function holdsNewReleases({ listings, names }: Folders): boolean {
  const isInRelease = (entry: InputFile): boolean =>
    /\d/.test(topOf(entry)) && sameKind(topOf(entry), names[0]);
  return listings.some(({ entries }) => entries.every(isInRelease));
}

function shareFileName({ listings }: Folders): boolean {
  const paths = listings.flatMap(({ entries }) =>
    entries
      .filter((entry) => !isChange(entry) && !/^\d+$/.test(stemOf(entry.path)))
      .map(({ path }) => path),
  );
  return new Set(paths).size < paths.length;
}

/** If no rule applies, each folder holds several versions. */
export const FOLDER_RULES: readonly Rule<Folders, FolderRole>[] = [
  {
    name: 'an option says what a folder is',
    example: 'h/a.nt h/b.nt => build --folders h',
    apply: ({ options, record }) =>
      options.folders
        ? 'version'
        : when(options.folders === false || record.layout === 'files', 'history'),
  },
  {
    name: 'a folder of changes is no version',
    example: 'dump/1.nt c/2.added.nt => build dump c',
    apply: ({ listings }) =>
      when(
        listings.some(({ entries }) => entries.every(isChange)),
        'history',
      ),
  },
  {
    name: "a folder that is named like the archive's last is the next version",
    example: 'h/v1/a.nt v2/a.nt => build h, append v2',
    apply: (folders) => when(growsByFolders(folders) && areNamedAlike(folders), 'version'),
  },
  {
    name: 'a folder that holds a release of the archive has grown',
    example: 'h/1/a.nt h/2/a.nt => build h, append h',
    apply: (folders) => when(holdsArchivedRelease(folders), 'history'),
  },
  {
    name: 'new releases may come in a folder of their own',
    example: 'h/v1/a.nt new/v2/a.nt new/v3/a.nt => build h, append new',
    apply: (folders) => when(growsByFolders(folders) && holdsNewReleases(folders), 'history'),
  },
  {
    name: 'the archive has a folder for each version',
    example: 'h/v1/a.nt next/a.nt => build h, append next',
    apply: (folders) => when(growsByFolders(folders), 'version'),
  },
  {
    name: 'folders that share a file name are versions',
    example: 'old/o.nt new/o.nt => build old new',
    apply: (folders) => when(shareFileName(folders), 'version'),
  },
  {
    name: 'folders that are named alike are versions',
    example: 'v1/a.nt v2/b.nt => build v1 v2',
    apply: (folders) =>
      when(
        areNamedAlike(folders) &&
          folders.record.layout !== 'split' &&
          !folders.listings.some(({ entries }) => isHistory(entries)),
        'version',
      ),
  },
];

export function roleOfFolders(
  listings: readonly Listing[],
  asHistories: () => FileSet[],
  discovery: Discovery,
): FolderRole {
  if (listings.length === 0) return 'history';
  const last = lastInputLabelOf(discovery.earlier);
  const names = [...(last ? [last] : []), ...listings.map(folderName)];
  return (
    firstOf(FOLDER_RULES, { ...discovery, listings, names, asHistories }, discovery.onRule) ??
    'history'
  );
}
