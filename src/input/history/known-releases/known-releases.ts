/**
 * Finds the releases among the inputs that the archive has already, so that the same `append` can run
 * every night. A release is known by its name. Its triples are compared too, by their digest: to warn
 * of a release that was edited, and to settle the cases in which the name leaves a doubt.
 */

import { badInput, printable } from '../../../errors.js';
import { inputLabelOf } from '../../../format/version-table.js';
import { type Discovery, someOf } from '../discovery.js';
import { groupChangesets } from '../layouts/changesets.js';
import type { Step } from '../step.js';
import { isReleaseName, sameKind } from '../version-names.js';
import { ArchivedNames } from './archived-names.js';
import { compareWithArchive, type Match } from './compare.js';

export interface Unknown {
  /** Those that are left to add. */
  readonly steps: Step[];
  readonly skipped: number;
  /** If one version is left: the archived version that it may only repeat, which shows once it is read. */
  readonly mayRepeat?: number | undefined;
}

/** The steps of one version. */
type Release = readonly Step[];

function nameOf([{ label, notes }]: Release): string | null {
  return notes?.label ?? label;
}

const isCounter = (release: Release): boolean => /^\d{1,7}$/.test(nameOf(release) ?? '');
const isWhole = ([{ role }]: Release): boolean => role === 'dump';

/** A name like `dump` or `current` is used again for each new state of the data. */
function isReusedName(releases: readonly Release[], place: number): boolean {
  const isNumbered = (release: Release): boolean => isReleaseName(nameOf(release) ?? '');
  return (
    place === releases.length - 1 &&
    !isNumbered(releases[place]) &&
    (place === 0 || isNumbered(releases[place - 1]) || !isWhole(releases[place]))
  );
}

/** For each release, the archived version that its name points to. */
function matchesByName(releases: readonly Release[], discovery: Discovery): (Match | undefined)[] {
  const { earlier } = discovery;
  const names = new ArchivedNames(discovery, releases.map(nameOf));
  const matches = releases.map((release): Match | undefined => {
    const [name, ownName] = [nameOf(release), release[0].label];
    if (name === null) return undefined;
    const version = names.byInputLabel(name);
    if (version !== undefined) return { version, isSure: true };
    // It was relabelled since, by hand or by a manifest.
    const likely =
      names.byLabel(name) ?? names.byInputLabel(ownName ?? name) ?? names.bySimilarLabel(name);
    return likely === undefined ? undefined : { version: likely, isSure: false };
  });
  const claimed = new Set(matches.flatMap((match) => (match?.isSure ? match.version : [])));
  matches.forEach((match, place) => {
    if (match && !match.isSure && claimed.size === claimed.add(match.version).size) {
      matches[place] = undefined;
    }
  });
  // Release 2 forgot the name that a label replaced. Such a version is sought beside the known ones.
  const guess = (place: number, version: number): void => {
    if (matches[place] || !earlier[version] || claimed.has(version)) return;
    const old = inputLabelOf(earlier[version]) ?? '';
    if (sameKind(old, nameOf(releases[place]) ?? '') && old !== '') return;
    matches[place] = { version, isSure: false };
    claimed.add(version);
  };
  for (const step of [1, -1]) {
    const places = step > 0 ? [...releases.keys()] : [...releases.keys()].reverse();
    for (const place of places) {
      const neighbour = matches[place - step];
      if (neighbour) guess(place, neighbour.version + step);
    }
  }
  return matches;
}

/** One file, or one version that the command names, is an order to add it, unless that would only repeat a version. */
function asOrdered(release: Release, discovery: Discovery): Unknown {
  const { earlier, name: given } = discovery;
  const name = given.label ?? nameOf(release);
  const names = new ArchivedNames(discovery, [name]);
  const version =
    name === null
      ? undefined
      : given.label
        ? names.byLabel(name)
        : (names.byInputLabel(name) ?? names.byLabel(name));
  const date = given.date ?? release[0].notes?.date;
  const canRepeat =
    version !== undefined &&
    (date === undefined || date === earlier[version].date) &&
    (version === earlier.length - 1 ||
      (isWhole(release) && isReleaseName(name ?? '') && !isCounter(release)));
  return { steps: [...release], skipped: 0, mayRepeat: canRepeat ? version : undefined };
}

function warnOfLate(late: readonly Release[], { warn }: Discovery): void {
  if (late.length === 0) return;
  warn(
    `${someOf(late.map((release) => nameOf(release) ?? ''))} should stand before releases that the archive has, but can only be added at its end, and so may become the latest version. To have them in order, build the archive again.`,
  );
}

/** `isOneFile` says that the inputs are the files of one version, given by name. */
export async function withoutKnownReleases(
  steps: readonly Step[],
  isOneFile: boolean,
  discovery: Discovery,
): Promise<Unknown> {
  const { earlier, name: given, options, warn } = discovery;
  if (earlier.length === 0) return { steps: [...steps], skipped: 0 };
  const releases = groupChangesets(steps);
  const isNamed = given.label !== undefined || given.date !== undefined;
  if (
    releases.length === 1 &&
    !releases[0][0].changeset &&
    (isOneFile || isNamed || isReusedName(releases, 0))
  ) {
    return asOrdered(releases[0], discovery);
  }
  const matches = matchesByName(releases, discovery);
  const reused = isReusedName(releases, releases.length - 1)
    ? matches.splice(-1, 1, undefined)[0]
    : undefined;
  const verdicts = await compareWithArchive(releases, matches, discovery);
  const named = [...releases.keys()].filter((place) => matches[place]?.isSure);

  // 1.nt, 2.nt... of another batch have the same names as those in the archive, and are new all the same.
  const lacksProof = (place: number): boolean =>
    isCounter(releases[place]) && !(isWhole(releases[place]) && verdicts[place] === undefined);
  if (named.length > 0 && named.every(lacksProof) && !verdicts.includes('same')) {
    const [first] = releases[named[0]];
    const cause = 'is numbered like a version of the archive, but does not have its content';
    if (first.role === 'patch' && named.length > 1 && !options.lenient) {
      throw badInput(
        first.files[0].document.name,
        `it ${cause}. Give only the new patches; or pass --lenient if all of them are new.`,
      );
    }
    if (first.role === 'dump') {
      warn(`${printable(first.name ?? '')} ${cause}, so all the inputs are taken as new versions.`);
    }
    return { steps: [...steps], skipped: 0 };
  }

  const isKnown = (place: number): boolean => matches[place]?.isSure || verdicts[place] === 'same';
  const edited = named.filter((place) => verdicts[place] === 'different');
  if (edited.length > 0) {
    warn(
      `skipped ${someOf(edited.map((place) => releases[place][0].name ?? ''))}: the archive has a release of that name already, but with other triples. To add a corrected release, append it by itself with --label; to replace the old one, build the archive again.`,
    );
  }
  const lastKnown = releases.findLastIndex((_, place) => isKnown(place));
  warnOfLate(
    releases.filter((_, place) => place < lastKnown && !isKnown(place)),
    discovery,
  );
  const left = releases.filter((_, place) => !isKnown(place));
  return {
    steps: left.flat(),
    skipped: releases.length - left.length,
    mayRepeat: left.length === 1 ? reused?.version : undefined,
  };
}
