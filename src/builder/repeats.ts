/** Refuses to give an archive the same stretch of history twice. */

import { badInput, quote } from '../errors.js';
import type { VersionNotes } from '../format/version-table.js';
import type { ArchiveSummary } from './summarize-archive.js';

/**
 * A folder that has grown since it was archived starts with the archive's own last versions: the same
 * names, and the same triples. `digests` has a pair for each version.
 */
export function refuseReplay(
  archive: string,
  versions: readonly VersionNotes[],
  firstNew: number,
  digests: Int32Array,
): void {
  if (!versions[firstNew]?.label) return;
  const repeats = (old: number, now: number): boolean =>
    (versions[old].label ?? versions[now].label) === versions[now].label &&
    digests[2 * old] === digests[2 * now] &&
    digests[2 * old + 1] === digests[2 * now + 1];
  for (let count = Math.min(firstNew, versions.length - firstNew - 1); count > 0; count--) {
    // Without a label, one version that equals the last may be a release without changes.
    if (count === 1 && versions[firstNew - 1].label === null) return;
    let same = 0;
    while (same < count && repeats(firstNew - count + same, firstNew + same)) same++;
    if (same < count) continue;
    const { label } = versions[firstNew + count];
    throw badInput(
      archive,
      `it has the first ${count} of these versions already. Give only the files of the new ones${label ? `, from ${quote(label)} on` : ''}; or pass --lenient to add all again.`,
    );
  }
}

export function refuseSharedCommits(archives: readonly ArchiveSummary[]): void {
  const owners = new Map<string, ArchiveSummary>();
  for (const archive of archives) {
    for (const { commit } of archive.notes) {
      if (commit === undefined) continue;
      const owner = owners.get(commit) ?? archive;
      owners.set(commit, owner);
      if (owner === archive) continue;
      throw badInput(
        archive.path,
        `${owner.path} has the commit ${commit} too. To add the later commits to that archive, use vrdf append --git.`,
      );
    }
  }
}
