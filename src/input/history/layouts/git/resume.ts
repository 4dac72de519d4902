/** Finds the commit at which an archive ends in a repository, so that `append` adds only what is new. */

import { createHash } from 'node:crypto';
import { formatInstant } from '../../../../common/dates.js';
import { badInput } from '../../../../common/errors.js';
import { groupBy } from '../../../../common/group-by.js';
import type { Discovery } from '../../discovery.js';
import { Exclusion } from '../../listing/exclusion.js';
import type { Commit } from './commits.js';
import { type Followed, findRevisions, type Revision, type Revisions } from './revisions.js';

/** Enough that two commits of one repository never share it in practice. */
export const COMMIT_DIGITS = 12;
/** As git shows a commit to people. */
export const SHORT_DIGITS = 7;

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

/** The commit at which the archive ends, if it has one. */
export function lastCommitOf(
  known: readonly (string | undefined)[],
  { earlier, record }: Discovery,
): string | undefined {
  const { label, date } = earlier.at(-1) ?? {};
  // Release 1 labelled a version with its hash. This clone does not have that commit, or it would be known.
  const isLost =
    known.at(-1) === undefined &&
    record.gitFiles === undefined &&
    date?.includes('T') &&
    /^[\da-f]{7,12}$/.test(label ?? '');
  return isLost && label ? label : known.findLast((commit) => commit !== undefined);
}

export const UNSHALLOW =
  'The clone is shallow: run git fetch --unshallow first, or in GitHub Actions check out with fetch-depth: 0.';

export function lacksLastCommit(repository: string, last: string, isShallow: boolean): Error {
  const remedy = isShallow
    ? UNSHALLOW
    : 'Run git fetch --tags, and check out the branch that the archive follows. Only if the history was rewritten, build the archive again.';
  return badInput(
    repository,
    `the archive ends at the commit ${last}, which is not in this history. ${remedy}`,
  );
}

export function digestOf(revisions: readonly Revision[], version: number): string {
  const blobs = revisions
    .filter(({ first, last }) => first <= version && version <= last)
    .map(({ blob }) => blob);
  return createHash('sha256').update(blobs.sort().join()).digest('hex').slice(0, 16);
}

/** At the archive's last commit, the paths must hold the files that the archive was built from. */
export async function checkSameFiles(
  followed: Followed,
  now: Revisions,
  place: number,
  discovery: Discovery,
): Promise<void> {
  const { earlierRecord: record, warn } = discovery;
  const agrees = ({ versions, revisions }: Revisions): boolean =>
    record.gitFiles ===
    digestOf(
      revisions,
      versions.findLastIndex(({ commit }) => commit <= place),
    );
  if (record.gitFiles === undefined || agrees(now)) return;
  if (
    !agrees(
      await findRevisions(followed, {
        ...discovery,
        record,
        exclusion: new Exclusion(record.exclude),
      }),
    )
  ) {
    throw badInput(
      followed.repository,
      "at the archive's last commit, these paths hold other files than the archive was built from. Give the same paths, or build it again.",
    );
  }
  warn(
    'with --exclude or --convert, other files are read than before, so the first new version shows their triples as changes. To avoid that, build the archive again.',
  );
}
