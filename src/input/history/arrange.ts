/** Turns what the inputs hold into the steps of a history, in order. */

import { basename, dirname } from 'node:path';
import { badInput, printable, VrdfError } from '../../errors.js';
import { inputLabelOf } from '../../format/version-table.js';
import { groupBy } from '../../group-by.js';
import { stemOf } from '../document/file-names.js';
import type { Discovery } from './discovery.js';
import { folderName, roleOfFolders } from './folder-roles.js';
import type { Found } from './given-inputs.js';
import { dumps } from './layouts/dumps.js';
import { folderStep, topOf } from './layouts/folders.js';
import { isChange, stepsOfFiles } from './layouts/registry.js';
import type { Manifest } from './manifest.js';
import { isHistory, unwrapped, versionFiles, WRAPPER_RULE, withoutOwnChanges } from './nesting.js';
import { dumpFirst, inNaturalOrder, warnOfOrder } from './order.js';
import { firstOf, type Rule } from './rules.js';
import type { Entry, Listing, Step } from './step.js';
import { dateIn, sameKind } from './version-names.js';
import { withManifest } from './with-manifest.js';

const MANIFEST_RULE: Rule<{ manifest: Manifest | undefined; files: readonly Entry[] }, 'files'> = {
  name: 'a manifest with an item for each file makes each a version',
  example: 'h/a_1.nt h/b_1.nt h/vrdf-manifest.json => build h',
  apply: ({ manifest, files }) =>
    manifest?.items.length === files.length && !files.some((file) => topOf(file) || isChange(file))
      ? 'files'
      : undefined,
};

function stepsOfFolder(listing: Listing, discovery: Discovery): Step[] {
  const { record, warn, onRule } = discovery;
  const { wrapper, inside } = unwrapped(listing.entries);
  if (wrapper) onRule(WRAPPER_RULE.name);
  const manifest = listing.manifests.get(wrapper) ?? listing.manifests.get('');
  const files =
    record.layout === 'files' ? inside : versionFiles(inside, manifest !== undefined, discovery);
  const known = firstOf([MANIFEST_RULE], { manifest, files }, onRule) ?? record.layout;
  const namesOrder = manifest?.items.some((item) => item.file !== undefined);
  const steps = inNaturalOrder(
    stepsOfFiles(files, known),
    namesOrder ? { warn: () => undefined, onRule } : discovery,
  );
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

const PICKED_FILES_RULE: Rule<readonly Entry[], readonly Entry[]> = {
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
function stepsOfGiven(files: readonly Entry[], discovery: Discovery): Step[] {
  const { record, onRule } = discovery;
  const places = new Map(files.map(({ document }, place) => [document, place]));
  const placeOf = (step: Step): number =>
    step.files.reduce(
      (least, { document }) => Math.min(least, places.get(document) ?? 0),
      files.length,
    );
  const steps = stepsOfFiles(firstOf([PICKED_FILES_RULE], files, onRule) ?? files, record.layout)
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
  if (steps.every((step) => step.layout.manyFiles === 'split')) {
    return inNaturalOrder(steps, discovery);
  }
  // A shell's * puts the dump after data-added_1-2.nt, and 000001.added.nt before dump.nt.
  return steps[0].role === 'dump' ? steps : dumpFirst(steps);
}

function stepsOf(found: readonly Found[], discovery: Discovery): Step[] {
  const listings = found.filter((item) => 'manifests' in item);
  const asHistories = (): Step[] =>
    listings.flatMap((listing) => {
      try {
        return stepsOfFolder(listing, {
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
    return [folderStep(folderName(item), withoutOwnChanges(item.entries, discovery))];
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

const FALSE_CHANGESETS_RULE: Rule<
  { steps: readonly Step[]; last: string | null | undefined },
  'files'
> = {
  name: 'files that are named like changesets, but have no dump to change, are dumps',
  example: 'h/words-added-2020.nt h/words-added-2021.nt => build h',
  apply({ steps, last }) {
    const isDump = ({ changeset, files }: Step): boolean => {
      const stem = stemOf(files[0].path);
      const startsWithWords = /^[a-z]{2,}[-_. ][a-z]/i.test(stem);
      const followsItsLike = last === undefined || sameKind(last ?? '', stem);
      return (
        changeset?.role === steps[0].role &&
        changeset.from === undefined &&
        startsWithWords &&
        followsItsLike
      );
    };
    return steps.every(isDump) ? 'files' : undefined;
  },
};

export const ARRANGING_RULES = [MANIFEST_RULE, PICKED_FILES_RULE, FALSE_CHANGESETS_RULE];

export function arrange(found: readonly Found[], discovery: Discovery): Step[] {
  const { earlier, record, warn, onRule } = discovery;
  const steps = stepsOf(found, discovery);
  const last = earlier.map(inputLabelOf).at(-1);
  const layout = firstOf([FALSE_CHANGESETS_RULE], { steps, last }, onRule);
  if (!layout) return steps;
  warn(
    `${printable(steps[0].name ?? '')} is named like a changeset, but has no dump before it, and is taken as one.`,
  );
  return stepsOf(found, { ...discovery, record: { ...record, layout } });
}
