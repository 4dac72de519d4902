/** Finds the other name of each file that a commit adds or deletes, if the file was renamed. */

import { type Commit, type FileChange, listCommits, listDiffs, listSteps } from './commits.js';
import type { Files, Move, RenameMatcher } from './likeness.js';

/** Towards the earlier commits, or the later. */
export type Direction = 'back' | 'on';

/** A move may be a copy in one commit and a deletion this many commits later. */
const MAX_DELAY = 10;

/** The files that a commit adds, or those that it deletes. */
function addedOrDeleted(changes: readonly FileChange[], come: boolean): Files {
  return new Map(
    changes.flatMap(({ path, before, now }) => {
      const [state, opposite] = come ? [now, before] : [before, now];
      return state && !opposite ? [[path, state.blob] as const] : [];
    }),
  );
}

export class MoveFinder {
  private readonly stretches = new Map<string, Promise<FileChange[][]>>();

  /** With `hasGaps`, the commits are only some of a history's, such as the tagged ones. */
  constructor(
    private readonly repository: string,
    private readonly commits: readonly Commit[],
    private readonly changes: readonly FileChange[][],
    private readonly matcher: RenameMatcher,
    private readonly hasGaps: boolean,
  ) {}

  /**
   * Finds the renames of the files that `isOwn` picks among those that the commit adds (`back`) or deletes
   * (`on`).
   */
  async movesAt(
    commit: number,
    direction: Direction,
    isOwn: (path: string) => boolean,
  ): Promise<Move[]> {
    const isBack = direction === 'back';
    const own = new Map(
      [...addedOrDeleted(this.changes[commit], isBack)].filter(([path]) => isOwn(path)),
    );
    const { others, turns } = this.candidatesAt(commit, isBack, isOwn);
    if (own.size === 0 || others.size === 0) return [];
    const isAllowed = async (move: Move): Promise<boolean> =>
      !this.hasGaps ||
      (await this.commitsWithBoth(move, commit, turns.get(move.other) ?? commit, isBack)) <=
        MAX_DELAY;
    const atOnce = addedOrDeleted(this.changes[commit], !isBack);
    const moves = await this.matcher.match(own, others, atOnce, isAllowed);
    for (const move of own.size > 0 ? await this.movesOnBranch(commit, own, isBack) : []) {
      if (others.has(move.other) && (await isAllowed(move))) moves.push(move);
    }
    return moves;
  }

  /**
   * With `isBack`, the files that exist before the commit and are deleted in it or soon after. Otherwise,
   * the files that exist after the commit and were added in it or shortly before. `turns` holds the commit
   * that deletes or adds each.
   */
  private candidatesAt(
    commit: number,
    isBack: boolean,
    isOwn: (path: string) => boolean,
  ): { others: Files; turns: Map<string, number> } {
    const others: Files = new Map();
    const turns = new Map<string, number>();
    const nearest = new Map<string, string | undefined>();
    for (let delay = 0; delay <= MAX_DELAY; delay++) {
      const at = isBack ? commit + delay : commit - delay;
      for (const { path, before, now } of (at > 0 && this.changes[at]) || []) {
        const [near, far] = isBack ? [before, now] : [now, before];
        if (!nearest.has(path)) nearest.set(path, near?.blob);
        const blob = nearest.get(path);
        if (far || !blob || isOwn(path) || others.has(path)) continue;
        others.set(path, blob);
        turns.set(path, at);
      }
    }
    return { others, turns };
  }

  /** Counts the commits in which both names exist. This includes the commits in the gaps. */
  private async commitsWithBoth(
    move: Move,
    commit: number,
    turn: number,
    isBack: boolean,
  ): Promise<number> {
    const [first, last] = [Math.min(commit, turn) - 1, Math.max(commit, turn)].map(
      (at) => this.commits[at],
    );
    const range = `${first.hash}..${last.hash}`;
    if (!this.stretches.has(range)) {
      const line = listCommits(this.repository, ['--first-parent', range]);
      this.stretches.set(
        range,
        line.then((later) => listSteps(this.repository, [first, ...later])),
      );
    }
    const present = new Set([isBack ? move.other : move.own]);
    let count = 0;
    for (const changes of (await this.stretches.get(range)) ?? []) {
      for (const { path, now } of changes) {
        if (path !== move.own && path !== move.other) continue;
        if (now) present.add(path);
        else present.delete(path);
      }
      if (present.size === 2) count++;
    }
    return count;
  }

  /**
   * A merge shows a rename and all the branch's edits as one change. The branch's own commits show them
   * separately.
   */
  private async movesOnBranch(commit: number, own: Files, isBack: boolean): Promise<Move[]> {
    const range = `${this.commits[commit - 1].hash}..${this.commits[commit].hash}`;
    const branch = await listCommits(this.repository, [range]);
    if (branch.length < 2) return [];
    const diffs = await listDiffs(
      this.repository,
      branch.map(({ hash }) => hash),
    );
    const ownNames = new Map(Array.from(own.keys(), (path) => [path, path]));
    for (const changes of isBack ? diffs.toReversed() : diffs) {
      const followed = new Map(
        [...addedOrDeleted(changes, isBack)].filter(([path]) => ownNames.has(path)),
      );
      if (followed.size === 0) continue;
      for (const move of await this.matcher.match(followed, addedOrDeleted(changes, !isBack))) {
        ownNames.set(move.other, ownNames.get(move.own) as string);
        ownNames.delete(move.own);
      }
    }
    return Array.from(ownNames, ([other, path]) => ({ own: path, other }));
  }
}
