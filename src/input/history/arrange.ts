/** Turns what the inputs hold into the file sets of a history, in order. */

import { basename, dirname } from 'node:path';
import { badInput, printable, VrdfError } from '../../common/errors.js';
import { groupBy } from '../../common/group-by.js';
import { lastInputLabelOf } from '../../format/version-table.js';
import { stemOf } from '../document/file-names.js';
import type { Discovery } from './discovery.js';
import type { FileSet, InputFile, Listing } from './file-set.js';
import { folderName, roleOfFolders } from './folder-roles.js';
import type { FoundInput } from './given-inputs.js';
import { dumps } from './layouts/dumps.js';
import { folderFileSet, topOf } from './layouts/folders.js';
import { fileSetsOfFiles, isChange } from './layouts/registry.js';
import type { Manifest } from './manifest.js';
import { isHistory, unwrapped, versionFiles, WRAPPER_RULE, withoutOwnChanges } from './nesting.js';
import { dumpFirst, inNaturalOrder, warnOfOrder } from './order.js';
import { firstOf, type Rule } from './rules.js';
import { dateIn, sameKind } from './version-names.js';
import { withManifest } from './with-manifest.js';

const MANIFEST_RULE: Rule<
  { manifest: Manifest | undefined; files: readonly InputFile[] },
  'files'
> = {
  name: 'a manifest with an item for each file makes each a version',
  example: 'h/a_1.nt h/b_1.nt h/vrdf-manifest.json => build h',
  apply: ({ manifest, files }) =>
    manifest?.items.length === files.length && !files.some((file) => topOf(file) || isChange(file))
      ? 'files'
      : undefined,
};

function fileSetsOfFolder(listing: Listing, discovery: Discovery): FileSet[] {
  const { record, warn, onRule } = discovery;
  const { wrapper, inside } = unwrapped(listing.entries);
  if (wrapper) onRule(WRAPPER_RULE.name);
  const manifest = listing.manifests.get(wrapper) ?? listing.manifests.get('');
  const files =
    record.layout === 'files' ? inside : versionFiles(inside, manifest !== undefined, discovery);
  const known = firstOf([MANIFEST_RULE], { manifest, files }, onRule) ?? record.layout;
  const namesOrder = manifest?.items.some((item) => item.file !== undefined);
  const fileSets = inNaturalOrder(
    fileSetsOfFiles(files, known),
    namesOrder ? { warn: () => undefined, onRule } : discovery,
  );
  const isRelease =
    /\d\.\d|^v\d+$/.test(folderName(listing)) || dateIn(folderName(listing)) !== null;
  if (
    isRelease &&
    !manifest &&
    !known &&
    fileSets.length > 1 &&
    !fileSets.some(({ label }) => /\d/.test(label ?? ''))
  ) {
    warn(
      `${printable(listing.name)} is taken as ${fileSets.length} versions. If it is one release, pass --folders.`,
    );
  }
  return manifest ? withManifest(fileSets, manifest) : fileSets;
}

const PICKED_FILES_RULE: Rule<readonly InputFile[], readonly InputFile[]> = {
  name: 'files that were picked from numbered folders get those folders back',
  example: 'v1/a.nt v1/b.nt v2/a.nt v2/b.nt => build v1/a.nt v1/b.nt v2/a.nt v2/b.nt',
  apply(files) {
    const byFolder = [...groupBy(files, ({ document }) => basename(dirname(document.name)))];
    const wordy = files.map(({ path }) => path).filter((path) => !/\d/.test(stemOf(path)));
    const sharesName = new Set(wordy).size < wordy.length;
    const areReleases = byFolder.every(
      ([name, inside]) => /\d/.test(name) && !inside.some(isChange),
    );
    if (byFolder.length < 2 || byFolder.length === files.length || !sharesName || !areReleases) {
      return undefined;
    }
    return byFolder.flatMap(([name, inside]) =>
      inside.map((file) => ({ ...file, path: `${name}/${file.path}` })),
    );
  },
};

/** Files that are given by name keep their order. */
function fileSetsOfGiven(files: readonly InputFile[], discovery: Discovery): FileSet[] {
  const { record, onRule } = discovery;
  const places = new Map(files.map(({ document }, place) => [document, place]));
  const placeOf = (fileSet: FileSet): number =>
    fileSet.files.reduce(
      (least, { document }) => Math.min(least, places.get(document) ?? 0),
      files.length,
    );
  const fileSets = fileSetsOfFiles(
    firstOf([PICKED_FILES_RULE], files, onRule) ?? files,
    record.layout,
  )
    // A name that is given twice makes two versions. So does a name without a number that comes in two
    // syntaxes.
    .flatMap((fileSet) => {
      const distinct = new Set(fileSet.files.map(({ path }) => path)).size === fileSet.files.length;
      return fileSet.layout !== dumps || (distinct && /\d/.test(fileSet.label ?? ''))
        ? [fileSet]
        : fileSetsOfFiles(fileSet.files, 'files');
    })
    .sort((a, b) => placeOf(a) - placeOf(b));
  const loneDumps = fileSets.filter((fileSet) => fileSet.layout === dumps);
  if (
    record.layout === 'folders' &&
    loneDumps.length > 1 &&
    !isHistory(loneDumps.flatMap((fileSet) => fileSet.files))
  ) {
    throw badInput(
      files[0].document.name,
      'the archive has a folder for each version, and these files do not look like versions. Give their folder; or pass --files to make each a version.',
    );
  }
  if (fileSets.every((fileSet) => fileSet.layout.manyFiles === 'split')) {
    return inNaturalOrder(fileSets, discovery);
  }
  // A shell's * puts the dump after data-added_1-2.nt, and 000001.added.nt before dump.nt.
  return fileSets[0].role === 'dump' ? fileSets : dumpFirst(fileSets);
}

function fileSetsOf(found: readonly FoundInput[], discovery: Discovery): FileSet[] {
  const listings = found.filter((item) => 'manifests' in item);
  const asHistories = (): FileSet[] =>
    listings.flatMap((listing) => {
      try {
        return fileSetsOfFolder(listing, {
          ...discovery,
          warn: () => undefined,
          onRule: () => undefined,
        });
      } catch (error) {
        if (error instanceof VrdfError) return [];
        throw error;
      }
    });
  const asVersions = roleOfFolders(listings, asHistories, discovery) === 'version';
  const stretches = found.map((item): FileSet[] => {
    if ('role' in item) return [item];
    if (!('manifests' in item)) return fileSetsOfGiven(item, discovery);
    if (!asVersions) return fileSetsOfFolder(item, discovery);
    if (item.entries.every(isChange)) {
      throw badInput(
        item.name,
        'with --folders, each folder must hold a complete version, but this one holds only changes. Leave out --folders.',
      );
    }
    return [folderFileSet(folderName(item), withoutOwnChanges(item.entries, discovery))];
  });
  const asGiven = stretches.flatMap((fileSets, i) =>
    'manifests' in found[i] && !asVersions ? [] : fileSets,
  );
  warnOfOrder(
    asGiven.map((fileSet) => (fileSet.changeset ? null : fileSet.label)),
    discovery.warn,
  );
  return stretches.flat();
}

const FALSE_CHANGESETS_RULE: Rule<
  { fileSets: readonly FileSet[]; last: string | null | undefined },
  'files'
> = {
  name: 'files that are named like changesets, but have no dump to change, are dumps',
  example: 'h/words-added-2020.nt h/words-added-2021.nt => build h',
  apply({ fileSets, last }) {
    const isDump = ({ changeset, files }: FileSet): boolean => {
      const stem = stemOf(files[0].path);
      const startsWithWords = /^[a-z]{2,}[-_. ][a-z]/i.test(stem);
      const followsItsLike = last === undefined || sameKind(last ?? '', stem);
      return (
        changeset?.role === fileSets[0].role &&
        changeset.from === undefined &&
        startsWithWords &&
        followsItsLike
      );
    };
    return fileSets.every(isDump) ? 'files' : undefined;
  },
};

export const ARRANGING_RULES = [MANIFEST_RULE, PICKED_FILES_RULE, FALSE_CHANGESETS_RULE];

export function arrange(found: readonly FoundInput[], discovery: Discovery): FileSet[] {
  const { earlier, record, warn, onRule } = discovery;
  const fileSets = fileSetsOf(found, discovery);
  const last = lastInputLabelOf(earlier);
  const layout = firstOf([FALSE_CHANGESETS_RULE], { fileSets, last }, onRule);
  if (!layout) return fileSets;
  warn(
    `${printable(fileSets[0].name ?? '')} is named like a changeset, but has no dump before it, and is taken as one.`,
  );
  return fileSetsOf(found, { ...discovery, record: { ...record, layout } });
}
