/** Decides what the folders within a folder are: mere wrapping, versions, or no part of the history. */

import { printable } from '../../errors.js';
import { groupBy } from '../../group-by.js';
import type { Warn } from '../document/document.js';
import { baseName, stemOf } from '../document/file-names.js';
import { withoutCalendar } from './calendar-folders.js';
import { warnPassedOver } from './discovery.js';
import { changesetNameOf } from './layouts/changesets.js';
import { topOf, withoutTop } from './layouts/folders.js';
import { isChange } from './layouts/registry.js';
import { isChunkName, splitDumps } from './layouts/split-dumps.js';
import type { Entry } from './step.js';
import { dateIn, kindOf, sameKind } from './version-names.js';

function hasNumber(name: string): boolean {
  return /\d/.test(name);
}

function namesIn(entries: readonly Entry[]): string[] {
  return [...new Set(entries.map((entry) => topOf(entry).slice(0, -1) || stemOf(entry.path)))];
}

/** Whether a folder's content is a history of its own, and not the files of one version. */
export function isHistory(entries: readonly Entry[]): boolean {
  const names = namesIn(entries);
  if (entries.some(isChange)) return true;
  if (names.length === 1) return entries.every(topOf) && isHistory(entries.map(withoutTop));
  const numbered = names.filter((name) => hasNumber(name) && !isChunkName(name));
  return (
    (numbered.length > 1 &&
      numbered.length >= names.length - 1 &&
      numbered.every((name) => sameKind(name, numbered[0]))) ||
    splitDumps.take(entries.filter((entry) => !topOf(entry))).length > 1
  );
}

/** The content without any lone folders around a history, and the path of those. */
export function unwrapped(entries: readonly Entry[]): {
  wrapper: string;
  inside: readonly Entry[];
} {
  const top = entries.length > 0 ? topOf(entries[0]) : '';
  const inner =
    top && entries.every((entry) => topOf(entry) === top) ? entries.map(withoutTop) : [];
  if (inner.length === 0 || !isHistory(inner)) return { wrapper: '', inside: entries };
  const { wrapper, inside } = unwrapped(inner);
  return { wrapper: top + wrapper, inside };
}

/** A release may ship its differences from the one before beside its own files. */
export function withoutOwnChanges(files: readonly Entry[], warn: Warn): Entry[] {
  const changes = files.filter(isChange);
  // A lone additions.ttl is more likely a part of the data.
  const onlyWords = changes.every(
    ({ path, syntax }) => syntax !== 'patch' && !hasNumber(stemOf(path)),
  );
  const roles = new Set(changes.map((file) => changesetNameOf(file)?.role));
  if (changes.length === files.length || (onlyWords && roles.size < 2)) {
    return files.map((file) => (changes.length < files.length ? { ...file, isDump: true } : file));
  }
  warnPassedOver(warn, changes, 'their folder is one version, and has a complete dump too.');
  return files.filter((file) => !isChange(file));
}

/** Folders by year or month, whose files have dates of their own, only file the versions away. */
function areFiledByDate(nested: readonly Entry[]): boolean {
  const dateOf = ({ path }: Entry): string | null => dateIn(stemOf(path));
  const days = (files: readonly Entry[]): number => new Set(files.map(dateOf)).size;
  const byFolder = [...groupBy(nested, topOf)];
  return (
    nested.every(dateOf) &&
    byFolder.every(([top, files]) =>
      files.every((file) => dateOf(file)?.replace(/\D/g, '').startsWith(top.replace(/\D/g, ''))),
    ) &&
    byFolder.some(([, files]) => days(files) > 1)
  );
}

/** The dumps that are versions, where a folder has both files of its own and folders. */
function chooseLevel(
  own: readonly Entry[],
  nested: readonly Entry[],
  warn: Warn,
): readonly Entry[] {
  const releases = nested.filter((entry) => hasNumber(topOf(entry)));
  if (releases.length > 0 && !namesIn(own).some(hasNumber)) {
    const stems = new Set(nested.map(({ path }) => kindOf(stemOf(path))));
    if (own.some(({ path }) => stems.has(kindOf(stemOf(path))))) {
      warnPassedOver(
        warn,
        nested.filter((entry) => !hasNumber(topOf(entry))),
        'the folders of the versions are numbered, and its folder is not.',
      );
      return [...releases, ...own.map((entry) => ({ ...entry, path: `current/${entry.path}` }))];
    }
    if (namesIn(releases).length > 1) {
      warnPassedOver(warn, own, 'the folders beside it are the versions.');
      return nested;
    }
  }
  const kinds = new Set(namesIn(own).filter(hasNumber).map(kindOf));
  const alike = (entry: Entry): boolean =>
    hasNumber(topOf(entry)) && kinds.has(kindOf(topOf(entry).slice(0, -1)));
  warnPassedOver(
    warn,
    nested.filter((entry) => !alike(entry)),
    'the files in the folder above are the versions. If all are one version, pass --folders.',
  );
  return [...own, ...nested.filter(alike)];
}

function warnOfNestedVersions(entries: readonly Entry[], warn: Warn): void {
  const [top] =
    [...groupBy(entries.filter(topOf), topOf)].find(([, files]) => {
      const inner = files.map(withoutTop);
      return (
        inner.every(topOf) &&
        isHistory(inner) &&
        new Set(inner.map((file) => withoutTop(file).path)).size < inner.length
      );
    }) ?? [];
  if (top) {
    warn(
      `all of ${printable(top)} is taken as one version. If the folders in it are versions, give those, with --folders.`,
    );
  }
}

/** The files that make the history. A path that still has a slash then starts with a version's folder. */
export function versionFiles(entries: readonly Entry[], hasManifest: boolean, warn: Warn): Entry[] {
  const apart = [...groupBy(entries, topOf)].flatMap(([top, files]) =>
    top === '' || isHistory(files.map(withoutTop).filter((file) => !isChange(file)))
      ? files
      : withoutOwnChanges(files, warn),
  );
  const { inside } = unwrapped(apart.filter((entry) => !isChange(entry)));
  const [own, nested] = [inside.filter((entry) => !topOf(entry)), inside.filter(topOf)];
  const whole =
    nested.length > 0 && areFiledByDate(nested)
      ? inside.map((entry) => ({ ...entry, path: baseName(entry.path) }))
      : own.length > 0 && nested.length > 0
        ? chooseLevel(own, nested, warn)
        : hasManifest
          ? inside
          : withoutCalendar(inside);
  warnOfNestedVersions(whole, warn);
  return [...whole, ...apart.filter(isChange)];
}
