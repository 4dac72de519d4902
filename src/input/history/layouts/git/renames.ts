/**
 * Follows a file or folder through its renames: backwards from where it appears, and forwards from where it
 * disappears.
 */

import { hasForeignName, hasVagueName, syntaxOfName } from '../../../document/file-names.js';
import type { Commit, FileChange } from './commits.js';
import type { Direction, MoveFinder } from './moves.js';

/** The commits, from `first` to before `end`, in which something has one path. */
export interface PathSpan {
  readonly path: string;
  readonly first: number;
  readonly end: number;
  /** The path that it goes by in the whole history. */
  readonly identity: string;
}

export function isWithin(path: string, folder: string): boolean {
  return (
    folder === '' ||
    (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/'))
  );
}

export class RenameFollower {
  readonly spans: PathSpan[] = [];
  /** For each file and folder, the commits at which it alternately appears and disappears. */
  private readonly turns = new Map<string, { files: number; at: number[] }>();

  constructor(
    private readonly finder: MoveFinder,
    private readonly commits: readonly Commit[],
    changes: readonly FileChange[][],
  ) {
    changes.forEach((list, commit) => {
      for (const { path, before, now } of list) {
        if (Boolean(before) === Boolean(now)) continue;
        for (let end = path.length; end > 0; end = path.lastIndexOf('/', end - 1)) {
          this.count(path.slice(0, end), before ? -1 : 1, commit);
        }
      }
    });
  }

  async follow(path: string, identity: string): Promise<void> {
    this.spans.push({ path, first: 0, end: this.commits.length, identity });
    const turns = [0, ...(this.turns.get(path)?.at ?? []), this.commits.length];
    // Each stretch in which the path does not exist may be filled from one side.
    for (let i = 0; i + 1 < turns.length && turns.length > 2; i += 2) {
      const gap = { path, first: turns[i], end: turns[i + 1], identity };
      if (!(await this.fill(gap, 'back'))) await this.fill(gap, 'on');
    }
  }

  private count(path: string, step: number, commit: number): void {
    const turns = this.turns.get(path) ?? { files: 0, at: [] };
    this.turns.set(path, turns);
    turns.files += step;
    if (turns.files > 0 === (turns.at.length % 2 === 1)) return;
    if (turns.at.at(-1) === commit) turns.at.pop();
    else turns.at.push(commit);
  }

  private async fill(gap: PathSpan, direction: Direction): Promise<boolean> {
    const commit = direction === 'back' ? gap.end : gap.first;
    if (gap.first === gap.end || commit === 0 || commit === this.commits.length) return false;
    const others = await this.otherNames(gap, commit, direction);
    for (const { path, identity } of others) {
      const turns = this.turns.get(path)?.at ?? [];
      const first =
        direction === 'on' ? commit : Math.max(gap.first, turns.findLast((at) => at < commit) ?? 0);
      const end =
        direction === 'back'
          ? commit
          : Math.min(gap.end, turns.find((at) => at > commit) ?? gap.end);
      this.spans.push({ path, first, end, identity });
      const rest =
        direction === 'back' ? { first: gap.first, end: first } : { first: end, end: gap.end };
      await this.fill({ path, identity, ...rest }, direction);
    }
    return others.length > 0;
  }

  /** What the path is called on the other side of a commit: one folder if it moved whole, or its files. */
  private async otherNames(
    { path, identity }: PathSpan,
    commit: number,
    direction: Direction,
  ): Promise<Pick<PathSpan, 'path' | 'identity'>[]> {
    const moves = (
      await this.finder.movesAt(commit, direction, (file) => isWithin(file, path))
    ).map(({ own, other }) => ({ inside: own.slice(path.length), other }));
    const folders = moves.flatMap(({ inside, other }) =>
      inside && other.endsWith(inside) ? [other.slice(0, -inside.length)] : [],
    );
    const whole = folders.find(
      (folder) =>
        this.turns.get(folder)?.at.includes(commit) &&
        2 * moves.filter(({ other }) => isWithin(other, folder)).length > moves.length,
    );
    return [
      ...(whole === undefined ? [] : [{ path: whole, identity }]),
      ...moves
        .filter(
          ({ inside, other }) =>
            (whole === undefined || !isWithin(other, whole)) &&
            (inside === '' || syntaxOfName(other) || hasVagueName(other) || hasForeignName(other)),
        )
        .map(({ inside, other }) => ({ path: other, identity: identity + inside })),
    ];
  }
}
