/** Turns what the inputs hold into the steps of a history, in order. */

import { basename, dirname, resolve } from 'node:path';
import { badInput, printable } from '../../errors.js';
import { groupBy } from '../../group-by.js';
import { stemOf, withoutPackageEnding } from '../document/file-names.js';
import type { Discovery } from './discovery.js';
import type { Found } from './given-inputs.js';
import { dumps } from './layouts/dumps.js';
import { folderStep, topOf } from './layouts/folders.js';
import { isChange, stepsOfFiles } from './layouts/registry.js';
import { isHistory, unwrapped, versionFiles, withoutOwnChanges } from './nesting.js';
import { dumpFirst, inNaturalOrder, warnOfOrder } from './order.js';
import type { Entry, Listing, Step } from './step.js';
import { dateIn, sameKind } from './version-names.js';
import { withManifest } from './with-manifest.js';

function folderName({ name }: Listing): string {
  return withoutPackageEnding(basename(resolve(name)));
}

function stepsOfFolder(listing: Listing, { record, warn }: Discovery): Step[] {
  const { wrapper, inside } = unwrapped(listing.entries);
  const manifest = listing.manifests.get(wrapper) ?? listing.manifests.get('');
  const files =
    record.layout === 'files' ? inside : versionFiles(inside, manifest !== undefined, warn);
  // A manifest with an item for each file says that each is a version.
  const known =
    manifest?.items.length === files.length && !files.some((file) => topOf(file) || isChange(file))
      ? 'files'
      : record.layout;
  const namesOrder = manifest?.items.some((item) => item.file !== undefined);
  const steps = inNaturalOrder(stepsOfFiles(files, known), namesOrder ? () => undefined : warn);
  const isRelease =
    /\d\.\d|^v\d+$/.test(folderName(listing)) || dateIn(folderName(listing)) !== null;
  if (
    isRelease &&
    !manifest &&
    !known &&
    steps.length > 1 &&
    !steps.some(({ label }) => /\d/.test(label ?? ''))
  ) {
    warn(
      `${printable(listing.name)} is taken as ${steps.length} versions. If it is one release, pass --folders.`,
    );
  }
  return manifest ? withManifest(steps, manifest) : steps;
}

/** Files that a shell's pattern picked from several version folders get those folders back. */
function withFolders(files: readonly Entry[]): readonly Entry[] {
  const byFolder = groupBy(files, ({ document }) => basename(dirname(document.name)));
  const wordy = files.map(({ path }) => path).filter((path) => !/\d/.test(stemOf(path)));
  const areVersions =
    byFolder.size > 1 &&
    byFolder.size < files.length &&
    new Set(wordy).size < wordy.length &&
    [...byFolder].every(([name, inside]) => /\d/.test(name) && !inside.some(isChange));
  return areVersions
    ? [...byFolder].flatMap(([name, inside]) =>
        inside.map((file) => ({ ...file, path: `${name}/${file.path}` })),
      )
    : files;
}

/** Files that are given by name keep their order. */
function stepsOfGiven(files: readonly Entry[], { record, warn }: Discovery): Step[] {
  const places = new Map(files.map(({ document }, place) => [document, place]));
  const placeOf = (step: Step): number =>
    step.files.reduce(
      (least, { document }) => Math.min(least, places.get(document) ?? 0),
      files.length,
    );
  const steps = stepsOfFiles(withFolders(files), record.layout)
    // One name that is given twice, or in two syntaxes and without a number, is two versions.
    .flatMap((step) => {
      const distinct = new Set(step.files.map(({ path }) => path)).size === step.files.length;
      return step.layout !== dumps || (distinct && /\d/.test(step.label ?? ''))
        ? [step]
        : stepsOfFiles(step.files, 'files');
    })
    .sort((a, b) => placeOf(a) - placeOf(b));
  const loose = steps.filter((step) => step.layout === dumps);
  if (
    record.layout === 'folders' &&
    loose.length > 1 &&
    !isHistory(loose.flatMap((step) => step.files))
  ) {
    throw badInput(
      files[0].document.name,
      'the archive has a folder for each version, and these files do not look like versions. Give their folder; or pass --files to make each a version.',
    );
  }
  if (steps.every((step) => step.layout.manyFiles === 'split')) return inNaturalOrder(steps, warn);
  // A shell's * puts the dump after data-added_1-2.nt, and 000001.added.nt before dump.nt.
  return steps[0].role === 'dump' ? steps : dumpFirst(steps);
}

/** Whether each of the given folders is one version, and not a stretch of the history. */
function areVersions(
  listings: readonly Listing[],
  { options, record, earlier }: Discovery,
): boolean {
  if (options.folders !== undefined || record.layout === 'files') return options.folders ?? false;
  if (listings.some(({ entries }) => entries.every(isChange))) return false;
  const names = [
    ...(earlier.at(-1)?.label ? [earlier.at(-1)?.label ?? ''] : []),
    ...listings.map(folderName),
  ];
  const namedAlike =
    names.length > 1 && names.every((name) => /\d/.test(name) && sameKind(name, names[0]));
  const holdHistories = listings.some(({ entries }) => isHistory(entries));
  if (record.layout === 'folders' || record.blankLabels === 'path') {
    // New releases may come in a folder of their own.
    const holdsReleases = ({ entries }: Listing): boolean =>
      entries.every(
        (entry) => topOf(entry) && /\d/.test(topOf(entry)) && sameKind(topOf(entry), names[0]),
      );
    return namedAlike || !listings.some(holdsReleases);
  }
  const telling = listings.flatMap(({ entries }) =>
    entries
      .filter((entry) => !isChange(entry) && !/^\d+$/.test(stemOf(entry.path)))
      .map(({ path }) => path),
  );
  return (
    new Set(telling).size < telling.length ||
    (namedAlike && !holdHistories && record.layout !== 'split')
  );
}

function stepsOf(found: readonly Found[], discovery: Discovery): Step[] {
  const asVersions = areVersions(
    found.filter((item) => 'manifests' in item),
    discovery,
  );
  const stretches = found.map((item): Step[] => {
    if ('role' in item) return [item];
    if (!('manifests' in item)) return stepsOfGiven(item, discovery);
    if (!asVersions) return stepsOfFolder(item, discovery);
    if (item.entries.every(isChange)) {
      throw badInput(
        item.name,
        'with --folders, each folder must hold a complete version, but this one holds only changes. Leave out --folders.',
      );
    }
    return [folderStep(folderName(item), withoutOwnChanges(item.entries, discovery.warn))];
  });
  const asGiven = stretches.flatMap((steps, i) =>
    'manifests' in found[i] && !asVersions ? [] : steps,
  );
  warnOfOrder(
    asGiven.map((step) => (step.changeset ? null : step.label)),
    discovery.warn,
  );
  return stretches.flat();
}

export function arrange(found: readonly Found[], discovery: Discovery): Step[] {
  const { earlier, record, warn } = discovery;
  const steps = stepsOf(found, discovery);
  // Without a dump to change, words-added-2020.nt is a dump itself.
  const areDumps = steps.every(({ changeset, files }) => {
    const stem = stemOf(files[0].path);
    return (
      changeset &&
      changeset.role === steps[0].role &&
      changeset.from === undefined &&
      /^[a-z]{2,}[-_. ][a-z]/i.test(stem) &&
      (earlier.length === 0 || sameKind(earlier[earlier.length - 1].label ?? '', stem))
    );
  });
  if (!areDumps) return steps;
  warn(
    `${printable(steps[0].name ?? '')} is named like a changeset, but has no dump before it, and is taken as one.`,
  );
  return stepsOf(found, { ...discovery, record: { ...record, layout: 'files' } });
}
