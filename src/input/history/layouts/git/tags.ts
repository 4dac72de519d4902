/** Gives each tag to the version that was in force at its commit, and each version its label. */

import { groupBy } from '../../../../common/group-by.js';
import { inputLabelOf } from '../../../../format/version-table.js';
import { type Discovery, someOf } from '../../discovery.js';
import { type Commit, listCommits, lookUp } from './commits.js';
import type { GitVersion } from './revisions.js';

/** The content of some paths at each of some commits, as something to compare. */
async function contentsAt(
  repository: string,
  commits: readonly Commit[],
  paths: readonly string[],
): Promise<string[]> {
  const objects = await lookUp(
    repository,
    commits.flatMap(({ hash }) => paths.map((path) => `${hash}:${path}`)),
  );
  return commits.map((_, i) =>
    objects
      .slice(i * paths.length, (i + 1) * paths.length)
      .map((object) => object?.hash)
      .join(),
  );
}

/** A commit on another branch is matched to a version only if that version has exactly the same files. */
async function versionsLike(
  repository: string,
  others: readonly Commit[],
  commits: readonly Commit[],
  versions: readonly GitVersion[],
): Promise<(number | undefined)[]> {
  const alike = others.map((): number[] => []);
  const keys = new Map(versions.map(({ watched }) => [watched, '']));
  for (const watched of keys.keys()) keys.set(watched, watched.toSorted().join('\0'));
  const withFiles = [...versions.keys()].filter((index) => versions[index].hasFiles);
  for (const [paths = '', indexes] of groupBy(withFiles, (index) =>
    keys.get(versions[index].watched),
  )) {
    const own = indexes.map((index) => commits[versions[index].commit]);
    const contents = await contentsAt(repository, [...own, ...others], paths.split('\0'));
    const byContent = groupBy(indexes.keys(), (i) => contents[i]);
    others.forEach((_, i) => {
      const content = contents[own.length + i];
      if (/\w/.test(content)) {
        alike[i].push(...(byContent.get(content) ?? []).map((place) => indexes[place]));
      }
    });
  }
  return alike.map((indexes, i) => {
    indexes.sort((a, b) => a - b);
    return (
      indexes.findLast((index) => commits[versions[index].commit].time <= others[i].time) ??
      indexes.at(0)
    );
  });
}

/** What the build knows of the other branches. */
export interface Sides {
  /** Their own commits. The tags of those find a version in any case. */
  readonly commits: { has(hash: string): boolean };
  readonly areAll: boolean;
}

/** Returns the tags of each version, with the best candidate for its label first. */
export async function tagsOfVersions(
  repository: string,
  commits: readonly Commit[],
  versions: readonly GitVersion[],
  tags: ReadonlyMap<string, readonly string[]>,
  sides: Sides,
  { record, stored, warn }: Discovery,
): Promise<string[][]> {
  const onlyTags = record.layout === 'git-tags';
  const named = versions.map((): string[] => []);
  const left = new Map(tags);
  const withoutFiles: string[] = [];
  let version = -1;
  commits.forEach(({ hash }, commit) => {
    const isOwn = versions[version + 1]?.commit === commit;
    if (isOwn) version++;
    // Of several tags on one commit, the last in natural order comes first: 2.0, and not 2.0-rc1.
    (!versions[version]?.hasFiles || (onlyTags && !isOwn) ? withoutFiles : named[version]).push(
      ...(tags.get(hash) ?? []).toReversed(),
    );
    left.delete(hash);
  });
  if (withoutFiles.length > 0) {
    warn(
      `no version has the tags ${someOf(withoutFiles)}: their commits have no RDF file at the given paths.`,
    );
  }
  // A shallow clone has old tags without the commits between them, so trust the archive on where they
  // belong.
  const archived = new Set(
    stored.notes.flatMap((notes) => [inputLabelOf(notes), ...(notes.tags ?? [])]),
  );
  for (const [hash, names] of left) {
    if (sides.commits.has(hash)) continue;
    left.set(
      hash,
      names.filter((name) => !archived.has(name)),
    );
    if (left.get(hash)?.length === 0) left.delete(hash);
  }
  if (left.size === 0) return named;
  const others = await listCommits(
    repository,
    ['--no-walk', '--stdin'],
    [...left.keys()].join('\n'),
  );
  const lost = (await versionsLike(repository, others, commits, versions)).flatMap((index, i) => {
    const names = left.get(others[i].hash) ?? [];
    if (index === undefined) return sides.commits.has(others[i].hash) ? [] : names;
    named[index].push(...names.toReversed());
    return [];
  });
  if (lost.length > 0) {
    const remedy = sides.areAll
      ? 'No branch has them among its first parents, but a'
      : '--all-branches adds those branches, if they still exist; a';
    warn(
      `no version has the tags ${someOf(lost)}: they are on other branches, with other content. ${remedy} build with --only-tags has a version per tag.`,
    );
  }
  return named;
}
