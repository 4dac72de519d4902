/** Finds where an archive stands in a repository, so that `append` adds only what is new. */

import { formatInstant } from '../../../../dates.js';
import { badInput } from '../../../../errors.js';
import type { VersionNotes } from '../../../../format/version-table.js';
import { groupBy } from '../../../../group-by.js';
import type { Discovery } from '../../discovery.js';
import type { Commit } from './commits.js';

/** Enough that two commits of one repository never share it in practice. */
export const COMMIT_DIGITS = 12;

export interface NamedVersion extends VersionNotes {
  readonly commit: string;
}

export function notesOfTags(
  short: string,
  names: readonly string[],
): Pick<VersionNotes, 'label' | 'tags'> {
  // As a selector, this word means the last version.
  const label = names.find((name) => name !== 'latest') ?? short;
  const tags = names.filter((name) => name !== label);
  return tags.length > 0 ? { label, tags } : { label };
}

/** The commit of each version of the archive, where it has one. Release 1 kept only a label and a date. */
export function commitsOfArchive(
  commits: readonly Commit[],
  tags: ReadonlyMap<string, readonly string[]>,
  { earlier, record }: Discovery,
): (string | undefined)[] {
  const byDate = groupBy(commits, ({ time }) => formatInstant(1000 * time));
  return earlier.map(({ commit, label, date }) => {
    if (commit !== undefined || (record.gitFiles !== undefined && !record.blankLabels)) {
      return commit;
    }
    const dated = byDate.get(date ?? '') ?? [];
    const named = dated.find(
      ({ hash }) => label !== null && (hash.startsWith(label) || tags.get(hash)?.includes(label)),
    );
    return (
      named ?? (dated.length === 1 && !/^[\da-f]{7,}$/.test(label ?? '') ? dated[0] : undefined)
    )?.hash.slice(0, COMMIT_DIGITS);
  });
}

/** The place among the commits of the archive's last; -1 if it has none yet. */
export function placeOfArchive(
  repository: string,
  commits: readonly Commit[],
  known: readonly (string | undefined)[],
  { earlier, record }: Discovery,
): number {
  const last = known.findLast((commit) => commit !== undefined);
  const unknown = earlier.at(-1);
  const lost =
    known.at(-1) === undefined &&
    record.gitFiles === undefined &&
    unknown?.date?.includes('T') &&
    /^[\da-f]{7,12}$/.test(unknown.label ?? '')
      ? unknown.label
      : undefined;
  if (last === undefined && !lost) return -1;
  const place = lost ? -1 : commits.findIndex(({ hash }) => hash.startsWith(last ?? ''));
  if (place >= 0) return place;
  throw badInput(
    repository,
    `the archive ends at the commit ${lost ?? last}, which is not in this history. If another branch is checked out, switch back; if the history was rewritten, build the archive again.`,
  );
}

/** Tags come and move after their commits are archived. A label that git never gave stays. */
export function retag(
  earlier: readonly VersionNotes[],
  known: readonly (string | undefined)[],
  planned: readonly NamedVersion[],
  allTags: ReadonlySet<string>,
): VersionNotes[] {
  const byCommit = new Map(planned.map((version) => [version.commit, version]));
  return earlier.map((old, index) => {
    const now = byCommit.get(known[index] ?? '');
    if (!now) return old;
    const tags = [now.label ?? '', ...(now.tags ?? [])].filter((name) => allTags.has(name));
    const fromGit =
      old.label !== null &&
      (allTags.has(old.label) || now.commit.startsWith(old.label.slice(0, COMMIT_DIGITS)));
    const label = fromGit ? now.label : old.label;
    const further = tags.filter((tag) => tag !== label);
    return { ...old, label, tags: further.length > 0 ? further : undefined, commit: now.commit };
  });
}
