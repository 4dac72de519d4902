/**
 * Merges the names that an archive has for its versions with the tags of a clone. A clone may lack any tag,
 * so a version loses a name only if the tag is now on another version. A label that was set by hand stays.
 */

import { groupBy } from '../../../../common/group-by.js';
import type { VersionNotes } from '../../../../format/version-table.js';
import type { Warn } from '../../../document/document.js';
import { someOf } from '../../discovery.js';
import type { Commit } from './commits.js';
import { SHORT_DIGITS } from './resume.js';

/** A version as the clone has it. */
export interface TaggedCommit {
  readonly origin: Commit;
  readonly commit: string;
  readonly date: string;
  /** The best candidate for the label comes first. */
  readonly tags: string[];
}

function withNames(
  label: string | null,
  tags: readonly string[],
): Pick<VersionNotes, 'label' | 'tags'> {
  const further = [...new Set(tags)].filter((tag) => tag !== label);
  return { label, tags: further.length > 0 ? further : undefined };
}

/** The selector `latest` means the last version, so that tag is never used as a label. */
function labelAmong(tags: readonly string[]): string | undefined {
  return tags.find((tag) => tag !== 'latest');
}

/**
 * `known` has the commit of each `earlier` version, if it has one. `inClone` are the clone's versions, of which
 * `added` are new. Gives the notes of both the earlier and the new versions.
 */
export function retag(
  earlier: readonly VersionNotes[],
  known: readonly (string | undefined)[],
  inClone: readonly TaggedCommit[],
  added: readonly TaggedCommit[],
  warn: Warn,
): { earlier: VersionNotes[]; versions: VersionNotes[] } {
  const archived = new Set([...known, ...added.map(({ commit }) => commit)]);
  const byCommit = new Map(
    inClone.filter(({ commit }) => archived.has(commit)).map((own) => [own.commit, own]),
  );
  const owners = groupBy(
    [...byCommit.values()].flatMap(({ commit, tags }) => tags.map((tag) => ({ tag, commit }))),
    ({ tag }) => tag,
  );
  const hasLeft = (tag: string, commit: string | undefined): boolean =>
    owners.get(tag)?.every((owner) => owner.commit !== commit) ?? false;
  const setByHand = new Set(
    earlier.flatMap(({ label, inputLabel }) => (inputLabel === undefined ? [] : [label])),
  );
  const withheld = new Set<string>();
  const tagsOf = (commit: string, had: readonly (string | null)[]): string[] =>
    (byCommit.get(commit)?.tags ?? []).filter((tag) => {
      const isTaken = setByHand.has(tag) && !had.includes(tag);
      if (isTaken) withheld.add(tag);
      return !isTaken;
    });

  const renamed = earlier.map((old, index): VersionNotes => {
    const commit = known[index];
    if (commit === undefined) return old;
    const tags = [
      ...tagsOf(commit, [old.label, ...(old.tags ?? [])]),
      ...(old.tags ?? []).filter((tag) => !hasLeft(tag, commit)),
    ];
    const isFromGit =
      old.label !== null &&
      old.inputLabel === undefined &&
      (owners.has(old.label) || isHashOf(old.label, commit));
    const short = byCommit.get(commit)?.origin.short ?? commit.slice(0, SHORT_DIGITS);
    const label = isFromGit ? (labelAmong(tags) ?? short) : old.label;
    return { ...old, ...withNames(label, tags), commit };
  });
  const versions = added.map(({ commit, origin, date }) => {
    const tags = tagsOf(commit, []);
    return { ...withNames(labelAmong(tags) ?? origin.short, tags), date, commit };
  });
  const places = new Map(known.map((commit, index) => [commit, index]));
  const movedBack = earlier.flatMap(({ label, tags = [], inputLabel }, index) =>
    [...(label !== null && inputLabel === undefined ? [label] : []), ...tags].filter(
      (name) =>
        hasLeft(name, known[index]) && (places.get(owners.get(name)?.[0].commit) ?? index) < index,
    ),
  );
  if (movedBack.length > 0) {
    warn(
      `the tags ${someOf(movedBack)} now name earlier versions, as they do in this clone. If the clone is out of date, run git fetch --tags --force, and append again.`,
    );
  }
  if (withheld.size > 0) {
    warn(
      `the tags ${someOf([...withheld])} are left out, because other versions were given those labels by hand. To have the tags, change the labels with vrdf label.`,
    );
  }
  return { earlier: renamed, versions };
}

export function isHashOf(label: string, commit: string): boolean {
  return label.length >= SHORT_DIGITS && commit.startsWith(label.slice(0, commit.length));
}
