/** Finds what each version descends from besides its first parents. */

import { type Branch, type Lineage, lineTo } from '../../../../format/lineage.js';
import type { GitBranch } from './branch-refs.js';
import { listCommits } from './commits.js';
import type { Clone } from './follow.js';
import type { VersionTree } from './version-tree.js';

/**
 * Follows all parents, also through commits that are no versions, or whose branch was deleted. A merge that
 * changed no data counts for the next version, and until there is one, for the head.
 */
export async function findMerges(
  { repository, isShallow }: Clone,
  tips: readonly GitBranch[],
  branches: readonly Branch[],
  tree: VersionTree,
  old: Lineage['merges'],
): Promise<Lineage['merges']> {
  const input = tips.map(({ hash }) => hash).join('\n');
  /** By commit: the nearest versions among itself and its ancestors. */
  const nearest = new Map<string, readonly number[]>();
  const before = new Map<number, readonly number[]>();
  for (const commit of await listCommits(repository, ['--stdin'], input)) {
    const earlier = [...new Set(commit.parents.flatMap((hash) => nearest.get(hash) ?? []))];
    const own = tree.versionsOf(commit);
    for (const version of own) before.set(version, earlier);
    nearest.set(commit.hash, own.length > 0 ? own : earlier);
  }
  for (const { name, hash } of tips) {
    const head = branches.find((branch) => branch.name === name)?.head ?? -1;
    const earlier = before.get(head);
    if (earlier) before.set(head, [...new Set([...earlier, ...(nearest.get(hash) ?? [])])]);
  }
  const merges = new Map(Object.entries(old).map(([version, own]) => [+version, own]));
  for (const [version, earlier] of before) {
    if (isShallow && version in old) continue;
    merges.delete(version);
    if (earlier.length < 2) continue;
    const known = new Set([
      ...lineTo(tree, version),
      ...earlier.flatMap((own) => lineTo(tree, own).slice(0, -1)),
    ]);
    const merged = earlier.filter((own) => !known.has(own)).sort((a, b) => a - b);
    if (merged.length > 0) merges.set(version, merged);
  }
  return Object.fromEntries(merges);
}
