/** Decides what each subfolder is: a wrapper, a version, or no part of the history. */

import { printable } from '../../common/errors.js';
import { groupBy } from '../../common/group-by.js';
import type { Warn } from '../document/document.js';
import { baseName, stemOf } from '../document/file-names.js';
import { withoutCalendar } from './calendar-folders.js';
import { warnPassedOver } from './discovery.js';
import type { InputFile } from './file-set.js';
import { changesetNameOf } from './layouts/changesets.js';
import { topOf, withoutTop } from './layouts/folders.js';
import { isChange } from './layouts/registry.js';
import { isChunkName, splitDumps } from './layouts/split-dumps.js';
import { allOf, type FilterRule, firstOf, type Reporting, type Rule } from './rules.js';
import { dateIn, kindOf, sameKind } from './version-names.js';

function hasNumber(name: string): boolean {
  return /\d/.test(name);
}

function namesIn(entries: readonly InputFile[]): string[] {
  return [...new Set(entries.map((entry) => topOf(entry).slice(0, -1) || stemOf(entry.path)))];
}

/** Whether a folder's content is a history of its own, and not the files of one version. */
export function isHistory(entries: readonly InputFile[]): boolean {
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

export const WRAPPER_RULE = {
  name: 'a lone folder around a history is only wrapping',
  example: 'h/data/1.nt h/data/2.nt => build h',
};

/** Removes any single folders that wrap a history. Returns their path, and the files inside. */
export function unwrapped(entries: readonly InputFile[]): {
  wrapper: string;
  inside: readonly InputFile[];
} {
  const top = entries.length > 0 ? topOf(entries[0]) : '';
  const inner =
    top && entries.every((entry) => topOf(entry) === top) ? entries.map(withoutTop) : [];
  if (inner.length === 0 || !isHistory(inner)) return { wrapper: '', inside: entries };
  const { wrapper, inside } = unwrapped(inner);
  return { wrapper: top + wrapper, inside };
}

const OWN_CHANGES_RULES: readonly FilterRule<InputFile>[] = [
  {
    name: 'a lone file like additions.ttl is a part of its release',
    example: 'h/v1/o.nt h/v2/o.nt h/v2/additions.nt => build h',
    apply({ items: files }) {
      const changes = files.filter(isChange);
      const areWords = changes.every(
        ({ path, syntax }) => syntax !== 'patch' && !hasNumber(stemOf(path)),
      );
      const roles = new Set(changes.map((file) => changesetNameOf(file)?.role));
      const isPart = changes.length < files.length && areWords && roles.size === 1;
      return isPart ? files.map((file) => ({ ...file, isDump: true })) : undefined;
    },
  },
  {
    name: 'changes beside the complete files of a release are left out',
    example: 'h/v1/o.nt h/v2/o.nt h/v2/added.nt h/v2/removed.nt => build h',
    apply({ items: files, warn }) {
      const changes = files.filter(isChange);
      if (changes.length === 0 || changes.length === files.length) return undefined;
      warnPassedOver(warn, changes, 'their folder is one version, and has a complete dump too.');
      return files.filter((file) => !isChange(file));
    },
  },
];

/** A release may ship its differences from the one before beside its own files. */
export function withoutOwnChanges(
  files: readonly InputFile[],
  reporting: Reporting,
): readonly InputFile[] {
  return allOf(OWN_CHANGES_RULES, files, reporting);
}

/** Whether the folders only group dated files by year or month. */
function areFiledByDate(nested: readonly InputFile[]): boolean {
  const dateOf = ({ path }: InputFile): string | null => dateIn(stemOf(path));
  const days = (files: readonly InputFile[]): number => new Set(files.map(dateOf)).size;
  const byFolder = [...groupBy(nested, topOf)];
  return (
    nested.every(dateOf) &&
    byFolder.every(([top, files]) =>
      files.every((file) => dateOf(file)?.replace(/\D/g, '').startsWith(top.replace(/\D/g, ''))),
    ) &&
    byFolder.some(([, files]) => days(files) > 1)
  );
}

/** The dumps of a folder: its `own` files, and those that are `nested` in folders. */
interface Levels {
  readonly own: readonly InputFile[];
  readonly nested: readonly InputFile[];
  readonly hasManifest: boolean;
  readonly warn: Warn;
}

const isInNumberedFolder = (entry: InputFile): boolean => hasNumber(topOf(entry));

function areOnlyFoldersNumbered({ own, nested }: Levels): boolean {
  return own.length > 0 && nested.some(isInNumberedFolder) && !namesIn(own).some(hasNumber);
}

/** Each rule returns the dumps that are versions. If no rule applies, all dumps are. */
const LEVEL_RULES: readonly Rule<Levels, readonly InputFile[]>[] = [
  {
    name: 'folders by date only file away the dated files in them',
    example: 'h/2023/d-2023-01-01.nt h/2023/d-2023-06-01.nt h/2024/d-2024-01-01.nt => build h',
    apply: ({ own, nested }) =>
      nested.length > 0 && areFiledByDate(nested)
        ? [...own, ...nested].map((entry) => ({ ...entry, path: baseName(entry.path) }))
        : undefined,
  },
  {
    name: 'files beside numbered folders, and named like the files in those, are the current version',
    example: 'h/o.nt h/1.0/o.nt h/2.0/o.nt => build h',
    apply(levels) {
      const { own, nested, warn } = levels;
      const kindOfFile = ({ path }: InputFile): string => kindOf(stemOf(path));
      const kinds = new Set(nested.map(kindOfFile));
      if (!areOnlyFoldersNumbered(levels) || !own.some((file) => kinds.has(kindOfFile(file)))) {
        return undefined;
      }
      warnPassedOver(
        warn,
        nested.filter((entry) => !isInNumberedFolder(entry)),
        'the folders of the versions are numbered, and its folder is not.',
      );
      return [
        ...nested.filter(isInNumberedFolder),
        ...own.map((entry) => ({ ...entry, path: `current/${entry.path}` })),
      ];
    },
  },
  {
    name: 'other files beside numbered folders are left out',
    example: 'h/notes.nt h/1.0/o.nt h/2.0/o.nt => build h',
    apply(levels) {
      const { own, nested, warn } = levels;
      if (
        !areOnlyFoldersNumbered(levels) ||
        namesIn(nested.filter(isInNumberedFolder)).length < 2
      ) {
        return undefined;
      }
      warnPassedOver(warn, own, 'the folders beside it are the versions.');
      return nested;
    },
  },
  {
    name: 'a folder beside the files of versions is one only if it is named like them',
    example: 'h/1.0.nt h/2.0/x.nt h/examples/y.nt => build h',
    apply({ own, nested, warn }) {
      if (own.length === 0 || nested.length === 0) return undefined;
      const kinds = new Set(namesIn(own).filter(hasNumber).map(kindOf));
      const isAlike = (entry: InputFile): boolean =>
        isInNumberedFolder(entry) && kinds.has(kindOf(topOf(entry).slice(0, -1)));
      warnPassedOver(
        warn,
        nested.filter((entry) => !isAlike(entry)),
        'the files in the folder above are the versions. If all are one version, pass --folders.',
      );
      return [...own, ...nested.filter(isAlike)];
    },
  },
  {
    name: 'folders by year, month or major version only file away the versions in them',
    example: 'h/2023/01/d.nt h/2023/02/d.nt h/2024/01/d.nt => build h',
    apply({ own, nested, hasManifest }) {
      const flat = hasManifest || own.length > 0 ? nested : withoutCalendar(nested);
      return flat === nested ? undefined : flat;
    },
  },
];

export const NESTING_RULES = [WRAPPER_RULE, ...OWN_CHANGES_RULES, ...LEVEL_RULES];

function warnOfNestedVersions(entries: readonly InputFile[], warn: Warn): void {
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
export function versionFiles(
  entries: readonly InputFile[],
  hasManifest: boolean,
  reporting: Reporting,
): InputFile[] {
  const { warn, onRule } = reporting;
  const apart = [...groupBy(entries, topOf)].flatMap(([top, files]) =>
    top === '' || isHistory(files.map(withoutTop).filter((file) => !isChange(file)))
      ? files
      : withoutOwnChanges(files, reporting),
  );
  const { inside } = unwrapped(apart.filter((entry) => !isChange(entry)));
  const [own, nested] = [inside.filter((entry) => !topOf(entry)), inside.filter(topOf)];
  const whole = firstOf(LEVEL_RULES, { own, nested, hasManifest, warn }, onRule) ?? inside;
  warnOfNestedVersions(whole, warn);
  return [...whole, ...apart.filter(isChange)];
}
