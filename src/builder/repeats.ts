/** Refuses to give an archive the same stretch of history twice. */

import { badInput } from '../common/errors.js';
import type { ArchiveSummary } from './summarize-archive.js';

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
