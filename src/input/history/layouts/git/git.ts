/**
 * A history from a git repository: a version for each first-parent commit that touches the paths,
 * or for each tagged commit.
 */

import { createHash } from 'node:crypto';
import { isAbsolute, posix, relative, sep } from 'node:path';
import { formatInstant } from '../../../../dates.js';
import { badInput, printable } from '../../../../errors.js';
import { BlobReader, git } from '../../../document/bytes/git.js';
import type { Document, Warn } from '../../../document/document.js';
import type { History } from '../../../plan.js';
import { type Discovery, someOf } from '../../discovery.js';
import { blankScopeOf } from '../../number-versions.js';
import { type Commit, listChanges, listCommits, listTags, lookUp } from './commits.js';
import { MoveFinder } from './moves.js';
import { GitPieces, locateBlobs } from './pieces.js';
import { isWithin, RenameFollower, type Span } from './renames.js';
import {
  COMMIT_DIGITS,
  commitsOfArchive,
  type NamedVersion,
  notesOfTags,
  placeOfArchive,
  retag,
} from './resume.js';
import { findRevisions, type Revision } from './revisions.js';
import { tagsOfVersions } from './tags.js';

/** The given paths, from the top of the repository. */
async function rootsOf(
  repository: string,
  paths: readonly string[],
  warn: Warn,
): Promise<string[]> {
  const [shallow, prefix = ''] = (
    await git(repository, ['rev-parse', '--is-shallow-repository', '--show-prefix'])
  ).split('\n');
  if (shallow === 'true') {
    warn(
      `${repository} is a shallow clone, so its history is incomplete. Run git fetch --unshallow.`,
    );
  }
  return paths.map((path) => {
    const inside = isAbsolute(path) ? relative(repository, path) : path;
    return posix.join(prefix, inside.replaceAll(sep, '/'), '.').replace(/^\.$|\/$/, '');
  });
}

/** The first parents of HEAD; or, if the archive's `last` commit was merged into those, a line through it. */
async function mainLine(repository: string, last: string | undefined): Promise<Commit[]> {
  const line = await listCommits(repository, ['--first-parent', 'HEAD']);
  if (last === undefined || line.some(({ hash }) => hash.startsWith(last))) return line;
  const [known] = await lookUp(repository, [`${last}^{commit}`]);
  const later = known
    ? await listCommits(repository, ['--ancestry-path', `${known.hash}..HEAD`])
    : [];
  if (!known || later.length === 0) return line;
  const hashes = new Set(later.map(({ hash }) => hash));
  return [
    ...(await listCommits(repository, ['--first-parent', known.hash])),
    ...line.filter(({ hash }) => hashes.has(hash)),
  ];
}

/** The archive's `last` commit counts even if its tag has moved on. */
async function taggedCommits(
  repository: string,
  tags: ReadonlyMap<string, readonly string[]>,
  last: string | undefined,
): Promise<Commit[]> {
  if (tags.size === 0) {
    throw badInput(repository, 'it has no tags. Run git fetch --tags, or leave out --only-tags.');
  }
  const commits = await listCommits(repository, ['--stdin'], [...tags.keys()].join('\n'));
  return commits
    .filter(({ hash }) => tags.has(hash) || (last !== undefined && hash.startsWith(last)))
    .sort((a, b) => a.time - b.time);
}

function digestOf(revisions: readonly Revision[], version: number): string {
  const blobs = revisions
    .filter(({ first, last }) => first <= version && version <= last)
    .map(({ blob }) => blob);
  return createHash('sha256').update(blobs.sort().join()).digest('hex').slice(0, 16);
}

function describe(onlyTags: boolean, moves: readonly Span[]): string {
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

async function plan(
  repository: string,
  paths: readonly string[],
  blobs: BlobReader,
  discovery: Discovery,
): Promise<History> {
  const { earlier, record, warn } = discovery;
  const onlyTags = record.layout === 'git-tags';
  const roots = await rootsOf(repository, paths, warn);
  const tags = await listTags(repository);
  const last = earlier.findLast(({ commit }) => commit !== undefined)?.commit;
  const commits = onlyTags
    ? await taggedCommits(repository, tags, last)
    : await mainLine(repository, last);
  const changes = await listChanges(repository, commits);
  const follower = new RenameFollower(
    new MoveFinder(repository, commits, changes, blobs),
    commits,
    changes,
  );
  for (const root of roots) await follower.follow(root);
  const { versions, revisions, found, inFolders } = await findRevisions(
    repository,
    changes,
    follower.spans,
    onlyTags,
    blobs,
    discovery,
  );
  for (const { path } of revisions) found.add(path);
  const missing = roots.findIndex(
    (root) => !found.has(root) && ![...found].some((path) => isWithin(path, root)),
  );
  if (missing >= 0) {
    throw badInput(
      repository,
      `no commit has an RDF file at ${printable(paths[missing])}. Give paths from the repository's folder; a submodule is a repository of its own.`,
    );
  }
  const named = await tagsOfVersions(repository, commits, versions, tags, onlyTags, warn);
  const planned = versions.map(({ commit }, index): NamedVersion => {
    const { hash, short, time } = commits[commit];
    return {
      ...notesOfTags(short, named[index]),
      date: formatInstant(1000 * time),
      commit: hash.slice(0, COMMIT_DIGITS),
    };
  });

  const known = commitsOfArchive(commits, tags, discovery);
  const place = placeOfArchive(repository, commits, known, discovery);
  const archived = versions.findLastIndex(({ commit }) => commit <= place) + 1;
  if (
    place >= 0 &&
    digestOf(revisions, archived - 1) !== (record.gitFiles ?? digestOf(revisions, archived - 1))
  ) {
    throw badInput(
      repository,
      "at the archive's last commit, these paths hold other files than the archive was built from. Give the same paths, or build it again.",
    );
  }
  const isKnown = new Set(known);
  const late = onlyTags
    ? planned.slice(0, archived).filter(({ commit }) => !isKnown.has(commit))
    : [];
  if (late.length > 0) {
    warn(
      `left out the tags ${someOf(late.map(({ label }) => label ?? ''))}: they are older than the archive's last version. To have them, build it again.`,
    );
  }

  const located = await locateBlobs(repository, revisions, blobs);
  const isLoneFile = !inFolders && new Set(roots).size === 1;
  const hasOnePath = revisions.every(({ path }) => path === revisions[0].path);
  const pieces = new GitPieces(({ path, blob, first }) => ({
    document: {
      ...(located.get(blob) as Document),
      name: `${commits[versions[first].commit].hash.slice(0, 7)}:${path}`,
    },
    role: 'dump',
    isRevision: true,
    ...blankScopeOf(path, !isLoneFile, isLoneFile || hasOnePath, record),
  }));
  const shift = earlier.length - archived;
  return {
    versions: planned.slice(archived),
    pieces: pieces.of(
      revisions
        .filter(({ last }) => last >= archived)
        .map((revision) => ({
          revision,
          first: Math.max(archived, revision.first) + shift,
          last: revision.last + shift,
        })),
    ),
    standIns: pieces.standIns,
    earlier: retag(earlier, known, planned, new Set([...tags.values()].flat())),
    layout: describe(
      onlyTags,
      follower.spans.filter(({ path }) => !roots.includes(path)),
    ),
    record: {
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
): Promise<History> {
  const blobs = new BlobReader(repository);
  try {
    return await plan(repository, paths, blobs, discovery);
  } finally {
    blobs.close();
  }
}
