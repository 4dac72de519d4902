/** Plans the branches other than the main one. Each is read only from its fork on. */

import { byText } from '../../../../common/comparing.js';
import { badInput, quote } from '../../../../common/errors.js';
import { type Branch, lineTo, NO_PARENT } from '../../../../format/lineage.js';
import { type Discovery, someOf } from '../../discovery.js';
import type { ChosenBranches, GitBranch } from './branch-refs.js';
import { type Commit, listCommits } from './commits.js';
import { type Clone, follow } from './follow.js';
import { SHORT_DIGITS, UNSHALLOW } from './resume.js';
import { findRevisions, type Revision } from './revisions.js';
import type { CommitPlace, GitLine, VersionTree } from './version-tree.js';

/** A revision at the fork has the same past as in the line that it forks from. */
function continueRevisions({ found }: GitLine, { line, position }: CommitPlace): void {
  const holds = ({ first, last }: Revision): boolean => first <= position && position <= last;
  const before = new Map(line.found.revisions.filter(holds).map((own) => [own.path, own]));
  for (const revision of found.revisions) {
    if (found.versions[revision.first].commit === 0) {
      revision.previous = before.get(revision.path)?.previous;
    }
  }
}

/**
 * The place among a branch's commits of the last one that is planned already, or -1. The main branch may have
 * reached the same commits by another way, so the fork must agree with the branch's archived versions.
 */
function findFork(commits: readonly Commit[], oldHead: number, tree: VersionTree): number {
  const isIntact = commits.some((commit) => tree.versionsOf(commit).includes(oldHead));
  const oldLine = new Set([NO_PARENT, ...lineTo(tree, oldHead)]);
  return commits.findLastIndex(({ hash }) => {
    const version = tree.places.get(hash)?.version;
    if (version === undefined) return false;
    return !isIntact || oldLine.has(version) || lineTo(tree, version).includes(oldHead);
  });
}

/** Returns the branch's head, or NO_PARENT if it has no version. */
async function planBranch(
  { name, hash }: GitBranch,
  oldHead: number,
  clone: Clone,
  tree: VersionTree,
  discovery: Discovery,
): Promise<number> {
  const all = await listCommits(clone.repository, ['--first-parent', hash]);
  const start = findFork(all, oldHead, tree);
  const fork = tree.places.get(all[start]?.hash);
  if (fork && start === all.length - 1) return fork.version;
  const commits = all.slice(Math.max(0, start));
  // The main branch may have renamed the files since, so they are followed under their names at the fork.
  const paths = fork?.line.spans.filter(
    ({ first, end }) => first <= fork.commit && fork.commit < end,
  );
  const followed = await follow(clone, commits, discovery, paths);
  const found = await findRevisions(followed, discovery);
  const line = { commits, spans: followed.spans, found };
  if (fork) {
    continueRevisions(line, fork);
    return tree.add(line, found.versions[0]?.commit === 0 ? [fork.version] : [], fork.version);
  }
  if (found.revisions.length === 0) return NO_PARENT;
  // A shallow clone does not show where the branch starts, so only the archive can.
  const given = clone.isShallow
    ? found.versions.map(({ commit }) => tree.versionsOf(commits[commit]).at(-1))
    : [];
  given.length = given.findLastIndex((version) => version !== undefined) + 1;
  if (clone.isShallow && given.length === 0) {
    throw badInput(
      clone.repository,
      `it does not show where the branch ${quote(name)} forks. ${UNSHALLOW}`,
    );
  }
  return tree.add(line, given, given.at(-1) ?? NO_PARENT);
}

/** A rewritten branch leaves versions behind. Unless another branch has them, they get one of their own. */
function keepRewritten(
  rewritten: readonly Branch[],
  branches: Map<string, Branch>,
  mainHead: number,
  tree: VersionTree,
  { stored, warn }: Discovery,
): void {
  for (const { name, head } of rewritten) {
    const heads = [mainHead, ...Array.from(branches.values(), (own) => own.head)];
    if (heads.some((own) => lineTo(tree, own).includes(head))) continue;
    let kept = `${name}-at-${stored.notes[head].commit?.slice(0, SHORT_DIGITS) ?? head}`;
    while (branches.has(kept)) kept += '-old';
    branches.set(kept, { name: kept, head });
    warn(
      `the branch ${quote(name)} no longer leads through its archived versions, as after a rebase. They stay as the branch ${quote(kept)}.`,
    );
  }
}

/** Returns all branches but the main one, sorted by name. No version of the archive is left without a branch. */
export async function planSideBranches(
  { main, others, named }: ChosenBranches,
  mainHead: number,
  clone: Clone,
  tree: VersionTree,
  discovery: Discovery,
): Promise<Branch[]> {
  const { stored, warn } = discovery;
  const branches = new Map(stored.lineage.branches.slice(1).map((own) => [own.name, own]));
  const rewritten: Branch[] = [];
  const [empty, behind]: string[][] = [[], []];
  const namesake = main && branches.get(main.name);
  if (namesake && branches.delete(namesake.name)) rewritten.push(namesake);
  for (const branch of others) {
    const { name } = branch;
    const old = branches.get(name);
    const head = await planBranch(branch, old?.head ?? NO_PARENT, clone, tree, discovery);
    if (head === NO_PARENT && named.includes(name)) {
      throw badInput(
        clone.repository,
        `the branch ${quote(name)} has no RDF file at the given paths. Leave it out.`,
      );
    }
    if (head === NO_PARENT) empty.push(name);
    else if (old && old.head !== head && lineTo(tree, old.head).includes(head)) behind.push(name);
    else {
      if (old) rewritten.push(old);
      branches.set(name, { name, head, followed: true });
    }
  }
  keepRewritten(rewritten, branches, mainHead, tree, discovery);
  if (empty.length > 0) {
    warn(`left out the branches ${someOf(empty)}: they have no RDF file at the given paths.`);
  }
  if (behind.length > 0) {
    warn(
      `in ${clone.repository}, the branches ${someOf(behind)} are behind the archive, which keeps their later versions. If the clone is out of date, run git fetch.`,
    );
  }
  return [...branches.values()].sort((a, b) => byText(a.name, b.name));
}

/** By hash, the versions in force at the commits that only side branches have. */
export function sideVersions(mainLine: readonly Commit[], tree: VersionTree): Map<string, number> {
  const own = [...tree.places].filter(
    ([, { line, position }]) =>
      line.commits !== mainLine && line.found.versions[position]?.hasFiles,
  );
  return new Map(own.map(([hash, { version }]) => [hash, version]));
}

/** A version of the main branch with the same files keeps such a tag too, but no branch gets it twice. */
export function tagSideBranches(
  sides: ReadonlyMap<string, number>,
  tags: ReadonlyMap<string, readonly string[]>,
  tree: VersionTree,
): void {
  for (const [hash, version] of sides) {
    for (const tag of tags.get(hash)?.toReversed() ?? []) {
      const hasIt = (own: number): boolean => tree.inClone.get(own)?.tags.includes(tag) ?? false;
      if (!lineTo(tree, version).some(hasIt)) tree.inClone.get(version)?.tags.push(tag);
    }
  }
}
