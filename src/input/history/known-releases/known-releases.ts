/**
 * Finds the releases among the inputs that the archive has already, so that the same `append` can run
 * every night. A release is recognised by its name. Its triples are compared too, by their digest: to warn
 * of a release that was edited, and to settle the cases in which the name leaves a doubt.
 */

import { badInput, printable } from '../../../common/errors.js';
import { type Discovery, someOf } from '../discovery.js';
import type { FileSet } from '../file-set.js';
import { groupChangesets } from '../layouts/changesets.js';
import { isReleaseName } from '../version-names.js';
import { ArchivedNames } from './archived-names.js';
import { compareWithArchive, type Verdict } from './compare.js';
import { endsInReusedName, matchReleases } from './match.js';
import { isCounter, isWhole, nameOf, type Release } from './release.js';

/**
 * How the inputs were given: as files, as a folder or a package that is named like one release, or as any
 * other.
 */
export type Given = 'files' | 'release' | 'collection';

export interface Unknown {
  /** The file sets that remain to be added. */
  readonly fileSets: FileSet[];
  readonly skipped: number;
  /** If one version is left: the archived version that it may be a repeat of. Reading it will tell. */
  readonly mayRepeat?: number | undefined;
}

/**
 * A single file, or a single version with `--label` or `--date`, is an explicit request to add it. It is
 * skipped only if it turns out to repeat an archived version.
 */
function asRequested(release: Release, discovery: Discovery): Unknown {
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
  return { fileSets: [...release], skipped: 0, mayRepeat: canRepeat ? version : undefined };
}

function warnOfLate(late: readonly Release[], { warn }: Discovery): void {
  if (late.length === 0) return;
  warn(
    `${someOf(late.map((release) => nameOf(release) ?? ''))} should stand before releases that the archive has, but can only be added at its end, and so may become the latest version. To have them in order, build the archive again.`,
  );
}

interface Compared {
  readonly release: Release;
  readonly verdict: Verdict;
}

const filesOf = (list: readonly Compared[]): string =>
  someOf(list.map(({ release }) => release[0].name ?? ''));

/**
 * Names like `1.nt` or `jan.nt` are reused by the next batch. If no release with a known name has the
 * archived triples, this decides whether the releases are new despite their names.
 */
function isAnotherBatch(named: readonly Compared[], given: Given, discovery: Discovery): boolean {
  const { options, warn } = discovery;
  const tellsLittle = ({ release }: Compared): boolean =>
    given === 'release' || isCounter(release) || !isReleaseName(nameOf(release) ?? '');
  if (named.length === 0 || !named.every(tellsLittle)) return false;
  const last = named[named.length - 1];
  const [{ role, changeset, files, name }] = last.release;
  if (!named.some(({ verdict }) => verdict === 'different')) {
    const next = String(Number(nameOf(last.release)) + 1);
    // The archive has the next number too. The same batch would not have got shorter, so this is a new one.
    if (role !== 'dump' && new ArchivedNames(discovery, []).byInputLabel(next) !== undefined) {
      return true;
    }
    warn(
      `skipped ${filesOf(named)} by name alone, as their triples could not be compared with the archive's. If they are new, append each by itself with --label.`,
    );
    return false;
  }
  // The numbers of changesets never start again. A single repeated changeset is refused later, as given
  // twice.
  if (changeset) return named.length === 1 && given === 'files';
  const cause = 'is named like a version of the archive, but does not have its content';
  if (role === 'patch' && named.length > 1 && !options.lenient) {
    throw badInput(
      files[0].document.name,
      `it ${cause}. Give only the new patches; or pass --lenient if all of them are new.`,
    );
  }
  if (role === 'dump') {
    warn(`${printable(name ?? '')} ${cause}, so all the inputs are taken as new versions.`);
  }
  return true;
}

export async function withoutKnownReleases(
  fileSets: readonly FileSet[],
  given: Given,
  discovery: Discovery,
): Promise<Unknown> {
  const { earlier, name, warn } = discovery;
  const all = { fileSets: [...fileSets], skipped: 0 };
  if (earlier.length === 0) return all;
  const releases = groupChangesets(fileSets);
  const isExplicit =
    given === 'files' || Object.keys(name).length > 0 || endsInReusedName(releases);
  if (releases.length === 1 && !releases[0][0].changeset && isExplicit) {
    return asRequested(releases[0], discovery);
  }
  const matches = matchReleases(releases, discovery);
  const verdicts = await compareWithArchive(releases, matches, discovery);
  const compared = releases.map((release, place) => ({
    release,
    verdict: verdicts[place],
    match: matches[place],
  }));
  const named = compared.filter(({ match }) => match?.isSure);
  if (!verdicts.includes('same') && isAnotherBatch(named, given, discovery)) return all;

  const edited = named.filter(({ verdict }) => verdict === 'different');
  if (edited.length > 0) {
    warn(
      `skipped ${filesOf(edited)}: the archive has a release of that name already, but with other triples. To add a corrected release, append it by itself with --label; to replace the old one, build the archive again.`,
    );
  }
  const isNew = ({ match, verdict }: (typeof compared)[number]): boolean =>
    !match?.isSure && verdict !== 'same';
  const lastNamed = compared.findLastIndex(({ match }) => match?.isSure);
  warnOfLate(
    compared
      .slice(0, Math.max(0, lastNamed))
      .filter(isNew)
      .map(({ release }) => release),
    discovery,
  );
  const left = compared.filter(isNew);
  return {
    fileSets: left.flatMap(({ release }) => release),
    skipped: releases.length - left.length,
    mayRepeat: left.length === 1 ? left[0].match?.version : undefined,
  };
}
