/**
 * A history from a git repository: a version for each first-parent commit that touches the paths,
 * or for each tagged commit.
 */

import { isAbsolute, posix, relative, sep } from 'node:path';
import { formatInstant } from '../../../../common/dates.js';
import { badInput, printable } from '../../../../common/errors.js';
import { BlobReader, git } from '../../../document/bytes/git.js';
import type { Document } from '../../../document/document.js';
import type { History } from '../../../plan.js';
import { type Discovery, someOf } from '../../discovery.js';
import { warnOfDoubts } from '../../listing/list-files.js';
import { blankScopeOf } from '../../number-versions.js';
import { type Commit, listChanges, listTags } from './commits.js';
import { RenameMatcher } from './likeness.js';
import { mainLine, taggedCommits } from './lines.js';
import { MoveFinder } from './moves.js';
import { GitPieces, locateBlobs } from './pieces.js';
import { isWithin, type PathSpan, RenameFollower } from './renames.js';
import {
  COMMIT_DIGITS,
  checkSameFiles,
  commitsOfArchive,
  digestOf,
  lacksLastCommit,
  lastCommitOf,
  UNSHALLOW,
} from './resume.js';
import { retag, type TaggedCommit } from './retag.js';
import { type Followed, findRevisions, type Revisions } from './revisions.js';
import { tagsOfVersions } from './tags.js';

/** The given paths, from the top of the repository. `prefix` is the path of the given folder. */
export function rootsOf(repository: string, prefix: string, paths: readonly string[]): string[] {
  return paths.map((path) => {
    const inside = isAbsolute(path) ? relative(repository, path) : path;
    return posix.join(prefix, inside.replaceAll(sep, '/'), '.').replace(/^\.$|\/$/, '');
  });
}

function describe(onlyTags: boolean, moves: readonly PathSpan[]): string {
  const names = [...new Set(moves.map(({ path }) => path))];
  return (
    (onlyTags
      ? 'one version per git tag, by commit date'
      : 'one version per git commit, along the first parents') +
    (names.length > 0
      ? `, also under the ${names.length > 1 ? 'names' : 'name'} ${someOf(names)}`
      : '')
  );
}

/** Follows the paths through their renames. */
export async function follow(
  repository: string,
  roots: readonly string[],
  commits: readonly Commit[],
  blobs: BlobReader,
  { record, warn }: Discovery,
): Promise<Followed> {
  const onlyTags = record.layout === 'git-tags';
  const changes = await listChanges(repository, commits);
  const matcher = new RenameMatcher(blobs);
  const follower = new RenameFollower(
    new MoveFinder(repository, commits, changes, matcher, onlyTags),
    commits,
    changes,
  );
  for (const root of roots) await follower.follow(root);
  if (matcher.lacking.size > 0) {
    warn(
      `a rename from or to ${someOf([...matcher.lacking])} cannot be found, because this clone lacks that content. If there was one, use a whole clone.`,
    );
  }
  return { repository, blobs, changes, spans: follower.spans, everyCommit: onlyTags };
}

function checkFound(
  repository: string,
  paths: readonly string[],
  roots: readonly string[],
  { found, revisions, doubts }: Revisions,
  isShallow: boolean,
): void {
  const names = [...found, ...revisions.map(({ path }) => path)];
  const missing = roots.findIndex((root) => !names.some((path) => isWithin(path, root)));
  if (missing < 0) return;
  const doubt = [...doubts].find(([path]) => isWithin(path, roots[missing]));
  const remedy = doubt
    ? `As to ${printable(doubt[0])}: ${doubt[1]}`
    : isShallow
      ? `If it was renamed, this clone does not show that. ${UNSHALLOW}`
      : "Give paths from the repository's folder; a submodule is a repository of its own.";
  throw badInput(
    repository,
    `no commit has an RDF file at ${printable(paths[missing])}. ${remedy}`,
  );
}

async function plan(
  repository: string,
  paths: readonly string[],
  blobs: BlobReader,
  discovery: Discovery,
): Promise<Omit<History, 'rules'>> {
  const { earlier, earlierRecord, record, warn } = discovery;
  const onlyTags = record.layout === 'git-tags';
  const [shallow, prefix = ''] = (
    await git(repository, ['rev-parse', '--is-shallow-repository', '--show-prefix'])
  ).split('\n');
  const isShallow = shallow === 'true';
  const roots = rootsOf(repository, prefix, paths);
  const tags = await listTags(repository);
  const recorded = earlier.flatMap(({ commit }) => commit ?? []);
  const commits = onlyTags
    ? await taggedCommits(repository, tags, recorded)
    : await mainLine(repository, recorded.at(-1));
  const known = commitsOfArchive(commits, tags, discovery);
  const isKnown = new Set(known);
  const last = lastCommitOf(known, discovery);
  const place = last === undefined ? -1 : commits.findIndex(({ hash }) => hash.startsWith(last));
  const lacksLast = last !== undefined && place < 0;
  if (lacksLast && isShallow) throw lacksLastCommit(repository, last, true);
  if (isShallow && (place < 0 || onlyTags)) {
    warn(
      `${repository} is a shallow clone, so its history is incomplete. Run git fetch --unshallow.`,
    );
  }

  const followed = await follow(repository, roots, commits, blobs, discovery);
  const found = await findRevisions(followed, discovery);
  const { versions, revisions, inFolders } = found;
  checkFound(repository, paths, roots, found, isShallow);
  warnOfDoubts(found.doubts, warn);
  const layout = describe(
    onlyTags,
    followed.spans.filter(({ path }) => !roots.includes(path)),
  );
  const named = await tagsOfVersions(repository, commits, versions, tags, discovery);
  const inClone = versions.map(({ commit }, index): TaggedCommit => {
    const { hash, short, time } = commits[commit];
    return {
      commit: hash.slice(0, COMMIT_DIGITS),
      short,
      date: formatInstant(1000 * time),
      tags: named[index],
    };
  });
  if (lacksLast) {
    if (!isKnown.has(inClone.at(-1)?.commit)) throw lacksLastCommit(repository, last, false);
    warn(`${repository} is behind the archive, which ends at the commit ${last}. Run git pull.`);
    return { versions: [], pieces: [], layout, record: earlierRecord };
  }
  if (place >= 0) await checkSameFiles(followed, found, place, discovery);
  const archived = versions.findLastIndex(({ commit }) => commit <= place) + 1;
  const late = onlyTags
    ? inClone.slice(0, archived).filter(({ commit }) => !isKnown.has(commit))
    : [];
  if (late.length > 0) {
    warn(
      `left out the tags ${someOf(late.flatMap((version) => version.tags))}: they are older than the archive's last version. To have them, build it again.`,
    );
  }

  const wanted = revisions.filter((revision) => revision.last >= archived);
  const located = await locateBlobs(repository, revisions, blobs);
  const isLoneFile = !inFolders && new Set(roots).size === 1;
  const hasOnePath = revisions.every(({ path }) => path === revisions[0].path);
  const pieces = new GitPieces(({ path, identity, blob, contexts, first }) => ({
    kind: 'revision',
    document: {
      ...(located.get(blob) as Document),
      name: `${commits[versions[first].commit].hash.slice(0, 7)}:${path}`,
      pathInInput: roots.includes(identity) ? undefined : path,
      contexts,
    },
    blankScope: blankScopeOf(path, !isLoneFile, isLoneFile || hasOnePath, record),
  }));
  const shift = earlier.length - archived;
  return {
    ...retag(earlier, known, inClone, inClone.slice(archived), warn),
    pieces: pieces.of(
      wanted.map((revision) => ({
        revision,
        first: Math.max(archived, revision.first) + shift,
        last: revision.last + shift,
      })),
    ),
    standIns: (unreadable) =>
      pieces.standIns(unreadable, (first) => {
        if (!isShallow || place < 0 || first.first > 0) return;
        throw badInput(
          repository,
          `${printable(first.path)} cannot be read, and its earlier content is older than this clone. ${UNSHALLOW}`,
        );
      }),
    layout,
    record:
      archived === versions.length && place >= 0
        ? {
            ...earlierRecord,
            gitFiles: earlierRecord.gitFiles ?? digestOf(revisions, archived - 1),
          }
        : {
            ...record,
            changeset: undefined,
            series: undefined,
            gitFiles: digestOf(revisions, versions.length - 1),
          },
  };
}

export async function planGit(
  repository: string,
  paths: readonly string[],
  discovery: Discovery,
): Promise<Omit<History, 'rules'>> {
  const blobs = new BlobReader(repository);
  try {
    return await plan(repository, paths, blobs, discovery);
  } finally {
    blobs.close();
  }
}
