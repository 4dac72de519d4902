/** Follows the given paths through some commits of a repository. */

import { isAbsolute, posix, relative, sep } from 'node:path';
import type { BlobReader } from '../../../document/bytes/git.js';
import { type Discovery, someOf } from '../../discovery.js';
import { type Commit, listChanges } from './commits.js';
import { RenameMatcher } from './likeness.js';
import { MoveFinder } from './moves.js';
import { type PathSpan, RenameFollower } from './renames.js';
import type { Followed } from './revisions.js';

export interface Clone {
  readonly repository: string;
  /** The given paths, from its top. */
  readonly roots: readonly string[];
  readonly blobs: BlobReader;
  readonly isShallow?: boolean;
}

/** The given paths, from the top of the repository. `prefix` is the path of the given folder. */
export function rootsOf(repository: string, prefix: string, paths: readonly string[]): string[] {
  return paths.map((path) => {
    const inside = isAbsolute(path) ? relative(repository, path) : path;
    return posix.join(prefix, inside.replaceAll(sep, '/'), '.').replace(/^\.$|\/$/, '');
  });
}

/** Follows the paths through their renames. They are the given ones by default. */
export async function follow(
  { repository, roots, blobs }: Clone,
  commits: readonly Commit[],
  { record, warn }: Discovery,
  paths: readonly Pick<PathSpan, 'path' | 'identity'>[] = roots.map((path) => ({
    path,
    identity: path,
  })),
): Promise<Followed> {
  const onlyTags = record.layout === 'git-tags';
  const changes = await listChanges(repository, commits);
  const matcher = new RenameMatcher(blobs);
  const follower = new RenameFollower(
    new MoveFinder(repository, commits, changes, matcher, onlyTags),
    commits,
    changes,
  );
  for (const { path, identity } of paths) await follower.follow(path, identity);
  if (matcher.lacking.size > 0) {
    warn(
      `a rename from or to ${someOf([...matcher.lacking])} cannot be found, because this clone lacks that content. If there was one, use a whole clone.`,
    );
  }
  return { repository, blobs, changes, spans: follower.spans, everyCommit: onlyTags };
}
