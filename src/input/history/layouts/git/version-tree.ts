/** Gathers the versions of a repository's branches, after those that the archive has. Branches share what they can. */

import { formatInstant } from '../../../../common/dates.js';
import { groupBy } from '../../../../common/group-by.js';
import { type Lineage, NO_PARENT, parentOf } from '../../../../format/lineage.js';
import type { Commit } from './commits.js';
import type { Use } from './pieces.js';
import type { PathSpan } from './renames.js';
import { COMMIT_DIGITS } from './resume.js';
import type { TaggedCommit } from './retag.js';
import type { Revision, Revisions } from './revisions.js';

/** One branch, from its first commit or from its fork. */
export interface GitLine {
  readonly commits: readonly Commit[];
  readonly spans: readonly PathSpan[];
  readonly found: Revisions;
}

/** A commit of a line, and the version that is in force at it. */
export interface CommitPlace {
  readonly line: GitLine;
  readonly commit: number;
  /** Its place among the line's versions, or -1 before the first. */
  readonly position: number;
  /** Its index in the archive, or NO_PARENT before the first. */
  readonly version: number;
}

export class VersionTree {
  readonly parents: Record<number, number>;
  /** The versions that are new to the archive, and the revisions that they have. */
  readonly added: TaggedCommit[] = [];
  readonly uses: Use[] = [];
  /** By index in the archive, the versions that the clone has. */
  readonly inClone = new Map<number, TaggedCommit>();
  /** By hash. A commit is left out if the archive lacks its version. */
  readonly places = new Map<string, CommitPlace>();
  /** The commit that brought each revision. */
  readonly origins = new Map<Revision, Commit>();
  /** Whether some file was found in a folder, and not given by name. */
  inFolders = false;
  private readonly byCommit: Map<string | undefined, number[]>;

  /** `known` has the commit of each version of the archive, if it has one. */
  constructor(
    readonly known: readonly (string | undefined)[],
    { parents }: Lineage,
  ) {
    this.parents = { ...parents };
    this.byCommit = groupBy(known.keys(), (version) => known[version]);
  }

  /** The versions of a commit, old or new. It has several only if they have different parents. */
  versionsOf({ hash }: Commit): readonly number[] {
    return this.byCommit.get(hash.slice(0, COMMIT_DIGITS)) ?? [];
  }

  /**
   * Adds a line, and returns its head. `given` has the archive's index, if any, of each of the line's first
   * versions, and `parent` is what the others follow.
   */
  add(line: GitLine, given: readonly (number | undefined)[], parent: number): number {
    const { commits, found } = line;
    const indexes = [...given];
    let [head, firstNew] = [parent, found.versions.length];
    for (let position = given.length; position < found.versions.length; position++) {
      const commit = commits[found.versions[position].commit];
      const archived = this.versionsOf(commit).find((own) => parentOf(this, own) === head);
      if (archived === undefined) firstNew = Math.min(firstNew, position);
      indexes.push((head = archived ?? this.addVersion(commit, head)));
    }
    for (const revision of found.revisions) {
      this.origins.set(revision, commits[found.versions[revision.first].commit]);
      if (revision.last < firstNew) continue;
      const [first, last] = [Math.max(firstNew, revision.first), revision.last];
      this.uses.push({ revision, first: indexes[first] as number, last: indexes[last] as number });
    }
    this.inFolders ||= found.inFolders;
    this.notePlaces(line, indexes);
    return head;
  }

  private addVersion(commit: Commit, parent: number): number {
    const version = this.known.length + this.added.length;
    if (parent !== version - 1) this.parents[version] = parent;
    // A commit that is a version of two lines has the same tags in both.
    const twin = this.inClone.get(this.places.get(commit.hash)?.version ?? NO_PARENT);
    const tagged = twin?.origin.hash === commit.hash ? twin : taggedOf(commit);
    this.inClone.set(version, tagged);
    this.added.push(tagged);
    this.byCommit.set(tagged.commit, [...this.versionsOf(commit), version]);
    return version;
  }

  private notePlaces(line: GitLine, indexes: readonly (number | undefined)[]): void {
    const { commits, found } = line;
    let position = -1;
    commits.forEach((own, commit) => {
      if (found.versions[position + 1]?.commit === commit) position++;
      const version =
        position < 0 ? (this.places.get(commits[0].hash)?.version ?? NO_PARENT) : indexes[position];
      if (version === undefined || this.places.has(own.hash)) return;
      if (found.versions[position]?.commit === commit && !this.inClone.has(version)) {
        this.inClone.set(version, taggedOf(own));
      }
      this.places.set(own.hash, { line, commit, position, version });
    });
  }
}

function taggedOf(origin: Commit): TaggedCommit {
  const { hash, time } = origin;
  return {
    origin,
    commit: hash.slice(0, COMMIT_DIGITS),
    date: formatInstant(1000 * time),
    tags: [],
  };
}
