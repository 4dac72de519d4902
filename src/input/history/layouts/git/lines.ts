/** Picks the commits that may become versions, in their order. */

import { badInput } from '../../../../common/errors.js';
import { type Commit, listCommits, lookUp } from './commits.js';

/**
 * The first-parent history of `head`. If the archive's `last` commit was merged into it, a line through that
 * commit.
 */
export async function mainLine(
  repository: string,
  head: string,
  last: string | undefined,
): Promise<Commit[]> {
  const line = await listCommits(repository, ['--first-parent', head]);
  if (last === undefined || line.some(({ hash }) => hash.startsWith(last))) return line;
  const [known] = await lookUp(repository, [`${last}^{commit}`]);
  const later = known
    ? await listCommits(repository, ['--ancestry-path', `${known.hash}..${head}`])
    : [];
  if (!known || later.length === 0) return line;
  const hashes = new Set(later.map(({ hash }) => hash));
  return [
    ...(await listCommits(repository, ['--first-parent', known.hash])),
    ...line.filter(({ hash }) => hashes.has(hash)),
  ];
}

/**
 * The `archived` commits are included even if their tags have moved, and keep their order if commit times
 * are equal.
 */
export async function taggedCommits(
  repository: string,
  tags: ReadonlyMap<string, readonly string[]>,
  archived: readonly string[],
): Promise<Commit[]> {
  const present = (
    await lookUp(
      repository,
      archived.map((commit) => `${commit}^{commit}`),
    )
  ).flatMap((found) => found?.hash ?? []);
  if (tags.size === 0 && present.length === 0) {
    throw badInput(
      repository,
      `it has no tags. Run git fetch --tags${archived.length > 0 ? '' : ', or leave out --only-tags'}.`,
    );
  }
  const places = new Map(present.map((hash, place) => [hash, place]));
  const placeOf = ({ hash }: Commit): number => places.get(hash) ?? places.size;
  const commits = await listCommits(
    repository,
    ['--stdin'],
    [...tags.keys(), ...present].join('\n'),
  );
  return commits
    .filter(({ hash }) => tags.has(hash) || places.has(hash))
    .sort((a, b) => a.time - b.time || placeOf(a) - placeOf(b));
}
