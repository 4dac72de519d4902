/**
 * A history from a git repository: a version for each first-parent commit that touches the paths,
 * or for each tagged commit.
 */

import { badInput, printable, quote } from '../../../../common/errors.js';
import { counted } from '../../../../common/units.js';
import { hasAuthorship } from '../../../../format/authors.js';
import { type Branch, type Lineage, lineTo } from '../../../../format/lineage.js';
import type { VersionNotes } from '../../../../format/version-table.js';
import { BlobReader, git } from '../../../document/bytes/git.js';
import type { Document } from '../../../document/document.js';
import type { History } from '../../../plan.js';
import { type Discovery, someOf } from '../../discovery.js';
import { warnOfDoubts } from '../../listing/list-files.js';
import { blankScopeOf } from '../../number-versions.js';
import { authorshipOf, commitsAtOf, remoteOf } from './authorship.js';
import { type BranchChoice, type ChosenBranches, chooseBranches } from './branch-refs.js';
import { listTags } from './commits.js';
import { type Clone, follow, rootsOf } from './follow.js';
import { mainLine, taggedCommits } from './lines.js';
import { findMerges } from './merges.js';
import { GitPieces, locateBlobs } from './pieces.js';
import { isWithin, type PathSpan } from './renames.js';
import {
  COMMIT_DIGITS,
  checkSameFiles,
  commitsOfArchive,
  digestOf,
  lacksLastCommit,
  lastCommitOf,
  SHORT_DIGITS,
  UNSHALLOW,
} from './resume.js';
import { retag } from './retag.js';
import { findRevisions, type Revisions } from './revisions.js';
import { planSideBranches, sideVersions, tagSideBranches } from './side-branches.js';
import { tagsOfVersions } from './tags.js';
import { type GitLine, VersionTree } from './version-tree.js';

type Tags = ReadonlyMap<string, readonly string[]>;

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

function checkFound(
  repository: string,
  paths: readonly string[],
  roots: readonly string[],
  { found, revisions, doubts }: Revisions,
  isShallow: boolean,
  { main, others }: ChosenBranches,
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
  if (main && others.length > 0) {
    throw badInput(
      repository,
      `the main branch ${quote(main.name)} never has an RDF file at ${printable(paths[missing])}. ${remedy} If only another branch has it, give a folder above it.`,
    );
  }
  throw badInput(
    repository,
    `no commit has an RDF file at ${printable(paths[missing])}. ${remedy}`,
  );
}

interface MainLine extends GitLine {
  /** The commit of each version of the archive's main branch, if it has one. */
  readonly known: readonly (string | undefined)[];
  /** The place of the archive's last commit among the commits, or -1. */
  readonly place: number;
  readonly isBehind: boolean;
}

async function readMainLine(
  clone: Clone,
  paths: readonly string[],
  chosen: ChosenBranches,
  tags: Tags,
  discovery: Discovery,
): Promise<MainLine> {
  const { repository, roots, isShallow = false } = clone;
  const { earlier, record, warn } = discovery;
  const onlyTags = record.layout === 'git-tags';
  const recorded = earlier.flatMap(({ commit }) => commit ?? []);
  const commits = onlyTags
    ? await taggedCommits(repository, tags, recorded)
    : await mainLine(repository, chosen.main?.hash ?? 'HEAD', recorded.at(-1));
  const known = commitsOfArchive(commits, tags, discovery);
  const last = lastCommitOf(known, discovery);
  const place = last === undefined ? -1 : commits.findIndex(({ hash }) => hash.startsWith(last));
  const isBehind = last !== undefined && place < 0;
  if (isBehind && isShallow) throw lacksLastCommit(repository, last, true);
  if (isShallow && (place < 0 || onlyTags)) {
    warn(
      `${repository} is a shallow clone, so its history is incomplete. Run git fetch --unshallow.`,
    );
  }
  const followed = await follow(clone, commits, discovery);
  const found = await findRevisions(followed, discovery);
  checkFound(repository, paths, roots, found, isShallow, chosen);
  warnOfDoubts(found.doubts, warn);
  if (isBehind) {
    const { hash } = commits[found.versions[found.versions.length - 1].commit];
    if (!known.includes(hash.slice(0, COMMIT_DIGITS))) {
      throw lacksLastCommit(repository, last, false);
    }
    warn(`${repository} is behind the archive, which ends at the commit ${last}. Run git pull.`);
  } else if (place >= 0) await checkSameFiles(followed, found, place, discovery);
  return { commits, spans: followed.spans, found, known, place, isBehind };
}

async function piecesOf(
  { repository, roots, blobs }: Clone,
  tree: VersionTree,
  { record }: Discovery,
): Promise<GitPieces> {
  const revisions = [...tree.origins.keys()];
  const located = await locateBlobs(repository, revisions, blobs);
  const isLoneFile = !tree.inFolders && new Set(roots).size === 1;
  const hasOnePath = revisions.every(({ path }) => path === revisions[0].path);
  return new GitPieces((revision) => {
    const { path, identity, blob, contexts } = revision;
    return {
      kind: 'revision',
      document: {
        ...(located.get(blob) as Document),
        name: `${tree.origins.get(revision)?.hash.slice(0, SHORT_DIGITS)}:${path}`,
        pathInInput: roots.includes(identity) ? undefined : path,
        contexts,
      },
      blankScope: blankScopeOf(path, !isLoneFile, isLoneFile || hasOnePath, record),
    };
  });
}

/** The notes of all versions. The old ones get their authors too, if the archive has none yet. */
function notesOf(
  tree: VersionTree,
  commitsAt: string | undefined,
  { stored, record, warn }: Discovery,
): Required<Pick<History, 'earlier' | 'versions'>> {
  const named = retag(stored.notes, tree.known, [...tree.inClone.values()], tree.added, warn);
  if (record.authors === false) return named;
  const credited = (notes: readonly VersionNotes[], first: number): VersionNotes[] =>
    notes.map((own, i) => {
      const commit = tree.inClone.get(first + i)?.origin;
      return commit ? { ...own, ...authorshipOf(commit, commitsAt) } : own;
    });
  return {
    earlier: stored.notes.some(hasAuthorship) ? named.earlier : credited(named.earlier, 0),
    versions: credited(named.versions, stored.notes.length),
  };
}

async function lineageOf(
  clone: Clone,
  { main, others: tips, followsAll }: ChosenBranches,
  head: number,
  others: readonly Branch[],
  tree: VersionTree,
  old: Lineage,
): Promise<Lineage> {
  const first = { ...old.branches[0], ...(main && { name: main.name, followed: true }), head };
  const branches = [first, ...others];
  const merges =
    main && others.length > 0
      ? await findMerges(clone, [main, ...tips], branches, tree, old.merges)
      : old.merges;
  return { branches, parents: tree.parents, merges, followsAll: followsAll || undefined };
}

async function plan(
  clone: Clone,
  paths: readonly string[],
  choice: BranchChoice,
  discovery: Discovery,
): Promise<Omit<History, 'rules'>> {
  const { repository, roots } = clone;
  const { earlier, earlierRecord, record, stored, warn } = discovery;
  const onlyTags = record.layout === 'git-tags';
  const [tags, remote] = await Promise.all([listTags(repository), remoteOf(repository)]);
  const last = earlier.findLast(({ commit }) => commit)?.commit;
  const chosen = await chooseBranches(repository, remote?.name, last, choice, discovery);
  const main = await readMainLine(clone, paths, chosen, tags, discovery);
  const { commits, place } = main;
  const { versions, revisions } = main.found;
  const layout = describe(
    onlyTags,
    main.spans.filter(({ path }) => !roots.includes(path)),
  );
  if (main.isBehind) {
    return { versions: [], pieces: [], lineage: stored.lineage, layout, record: earlierRecord };
  }

  const oldHead = stored.lineage.branches[0].head;
  const known = stored.notes.map(({ commit }) => commit);
  const onMain = new Set(lineTo(stored.lineage, oldHead));
  [...onMain].forEach((version, index) => (known[version] = main.known[index]));
  const tree = new VersionTree(known, stored.lineage);
  const archived = versions
    .filter(({ commit }) => commit <= place)
    .map(({ commit }) => tree.versionsOf(commits[commit]).findLast((own) => onMain.has(own)));
  const head = tree.add(main, archived, oldHead);
  const others = await planSideBranches(chosen, head, clone, tree, discovery);

  const sides = sideVersions(commits, tree);
  const named = await tagsOfVersions(
    repository,
    commits,
    versions,
    tags,
    { commits: sides, areAll: chosen.followsAll },
    discovery,
  );
  const late = named.flatMap((own, position) => {
    const tagged = tree.inClone.get(
      tree.places.get(commits[versions[position].commit].hash)?.version ?? -1,
    );
    tagged?.tags.unshift(...own);
    return onlyTags && !tagged ? own : [];
  });
  tagSideBranches(sides, tags, tree);
  if (late.length > 0) {
    warn(
      `left out the tags ${someOf(late)}: they are older than the archive's last version. To have them, build it again.`,
    );
  }
  const pieces = await piecesOf(clone, tree, discovery);
  const lineage = await lineageOf(clone, chosen, head, others, tree, stored.lineage);
  const gitFiles = digestOf(revisions, versions.length - 1);
  return {
    ...notesOf(tree, remote && commitsAtOf(remote.url), discovery),
    lineage,
    pieces: pieces.of(tree.uses),
    standIns: (unreadable) =>
      pieces.standIns(unreadable, (first) => {
        if (!clone.isShallow || place < 0 || first.first > 0) return;
        throw badInput(
          repository,
          `${printable(first.path)} cannot be read, and its earlier content is older than this clone. ${UNSHALLOW}`,
        );
      }),
    layout:
      others.length > 0
        ? `${layout}, of the main branch ${lineage.branches[0].name} and ${counted(others.length, 'other')}`
        : layout,
    record:
      tree.added.length === 0 && head === oldHead && place >= 0
        ? { ...earlierRecord, gitFiles: earlierRecord.gitFiles ?? gitFiles }
        : { ...record, changeset: undefined, series: undefined, gitFiles },
  };
}

export async function planGit(
  repository: string,
  paths: readonly string[],
  choice: BranchChoice,
  discovery: Discovery,
): Promise<Omit<History, 'rules'>> {
  const [shallow, prefix = ''] = (
    await git(repository, ['rev-parse', '--is-shallow-repository', '--show-prefix'])
  ).split('\n');
  const roots = rootsOf(repository, prefix, paths);
  const blobs = new BlobReader(repository);
  try {
    return await plan(
      { repository, roots, blobs, isShallow: shallow === 'true' },
      paths,
      choice,
      discovery,
    );
  } finally {
    blobs.close();
  }
}
