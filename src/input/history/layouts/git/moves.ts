/** Finds what the files that come or go in a commit are called on its other side. */

import { posix } from 'node:path';
import { groupBy } from '../../../../group-by.js';
import { discard, peek } from '../../../document/bytes/chunks.js';
import type { BlobReader } from '../../../document/bytes/git.js';
import { stemOf, syntaxOfName } from '../../../document/file-names.js';
import { kindOf } from '../../version-names.js';
import { type Change, type Commit, listCommits, listRenames, lookUp } from './commits.js';

/** Towards the earlier commits, or the later. */
export type Direction = 'back' | 'on';

export interface Move {
  readonly own: string;
  readonly other: string;
}

/** A move may be a copy in one commit and a deletion this many commits later. */
const MAX_DELAY = 10;
/** Of more files than this, not every pair is compared. */
const MAX_PAIRS = 400;
const SAMPLE_BYTES = 1 << 18;
/** The share of their words that two writings of one document have in common. */
const ALIKE = 0.7;
const DECLARATION = /^(@?(prefix|base)\s|xmlns|<\?xml|<\/?rdf:RDF|\W*$)/i;

/** The start of a file, without the declarations that unrelated files share. */
interface Sample {
  readonly lines: ReadonlySet<string>;
  readonly words: ReadonlySet<string>;
}

function shareOf(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  const common = [...a].filter((item) => b.has(item)).length;
  return common / Math.max(1, a.size + b.size - common);
}

export class MoveFinder {
  constructor(
    private readonly repository: string,
    private readonly commits: readonly Commit[],
    private readonly changes: readonly Change[][],
    private readonly blobs: BlobReader,
  ) {}

  /** For the files that `isOwn` picks among those that come (`back`) or go (`on`) in the commit. */
  async movesAt(
    commit: number,
    direction: Direction,
    isOwn: (path: string) => boolean,
  ): Promise<Move[]> {
    const isBack = direction === 'back';
    const own = new Set(this.turning(commit, commit + 1, isBack).filter(isOwn));
    const [first, end] = isBack
      ? [commit, commit + MAX_DELAY]
      : [Math.max(1, commit - MAX_DELAY), commit + 1];
    const others = new Set(this.turning(first, end, !isBack).filter((path) => !isOwn(path)));
    if (own.size === 0 || others.size === 0) return [];
    const [ownBlobs, otherBlobs] = [
      await this.blobsAt(isBack ? commit : commit - 1, own),
      await this.blobsAt(isBack ? commit - 1 : commit, others),
    ];
    const samples = new Map<string, Sample>();
    const likeness = async (move: Move, by: keyof Sample): Promise<number> => {
      const [a = '', b = ''] = [ownBlobs.get(move.own), otherBlobs.get(move.other)];
      if (a === b) return 1;
      return shareOf((await this.sampleOf(a, samples))[by], (await this.sampleOf(b, samples))[by]);
    };
    const moves: Move[] = [];
    const take = async (
      candidates: Iterable<Move>,
      holds: (move: Move) => Promise<boolean>,
    ): Promise<void> => {
      for (const move of candidates) {
        if (!ownBlobs.has(move.own) || !otherBlobs.has(move.other) || !(await holds(move))) {
          continue;
        }
        moves.push(move);
        ownBlobs.delete(move.own);
        otherBlobs.delete(move.other);
      }
    };
    const areAlike = async (move: Move): Promise<boolean> =>
      (await likeness(move, 'words')) >= ALIKE;
    const areRelated = async (move: Move): Promise<boolean> =>
      (await likeness(move, 'lines')) > 0 || areAlike(move);
    const asMoves = (renames: [string, string][]): Move[] =>
      renames.map(([from, to]) => (isBack ? { own: to, other: from } : { own: from, other: to }));

    const [before, after] = [this.commits[commit - 1].hash, this.commits[commit].hash];
    await take(asMoves(await listRenames(this.repository, `${after} ${before}`)), areRelated);
    await take(asMoves(await this.renamesOnBranch(before, after)), async () => true);
    const rdfFiles = (paths: Iterable<string>): string[] =>
      [...paths].filter((path) => syntaxOfName(path));
    const atOnce = new Set(this.turning(commit, commit + 1, !isBack));
    await take(
      namesakes(
        rdfFiles(ownBlobs.keys()),
        rdfFiles(otherBlobs.keys()).filter((path) => atOnce.has(path)),
      ),
      async (move) => posix.dirname(move.own) === posix.dirname(move.other) || areRelated(move),
    );
    const [left, right] = [rdfFiles(ownBlobs.keys()), rdfFiles(otherBlobs.keys())];
    await take(
      left.length * right.length <= MAX_PAIRS
        ? [
            ...namesakes(left, right),
            ...left.flatMap((own) => right.map((other) => ({ own, other }))),
          ]
        : namesakes(left, right),
      areAlike,
    );
    return moves;
  }

  /** The files that come, or go, in some commits. */
  private turning(first: number, end: number, come: boolean): string[] {
    return this.changes
      .slice(first, end)
      .flatMap((list) =>
        list.filter(({ now, existed }) => (come ? !existed : !now)).map(({ path }) => path),
      );
  }

  private async blobsAt(commit: number, paths: ReadonlySet<string>): Promise<Map<string, string>> {
    const objects = await lookUp(
      this.repository,
      [...paths].map((path) => `${this.commits[commit].hash}:${path}`),
    );
    return new Map(
      [...paths].flatMap((path, i) => (objects[i] ? [[path, objects[i].hash] as const] : [])),
    );
  }

  private async sampleOf(blob: string, known: Map<string, Sample>): Promise<Sample> {
    let sample = known.get(blob);
    if (sample) return sample;
    const { head, chunks } = await peek(this.blobs.read(blob), SAMPLE_BYTES);
    const lines = head
      .toString('utf8', 0, SAMPLE_BYTES)
      .split('\n')
      .map((line) => line.trim())
      .filter((line) => line.length > 200 || !DECLARATION.test(line));
    await discard(chunks);
    sample = { lines: new Set(lines), words: new Set(lines.join(' ').match(/[\p{L}\p{N}]+/gu)) };
    if (known.size < MAX_PAIRS) known.set(blob, sample);
    return sample;
  }

  /** A merge shows a rename and all the branch's edits as one change; its commits show them apart. */
  private async renamesOnBranch(before: string, after: string): Promise<[string, string][]> {
    const branch = await listCommits(this.repository, [`${before}..${after}`]);
    if (branch.length < 2) return [];
    const firstNames = new Map<string, string>();
    for (const [from, to] of await listRenames(
      this.repository,
      branch.map(({ hash }) => hash).join('\n'),
    )) {
      firstNames.set(to, firstNames.get(from) ?? from);
    }
    return [...firstNames].map(([to, from]) => [from, to]);
  }
}

/** The pairs of files that alone have one name, but for its folder, its numbers and its ending. */
function namesakes(own: readonly string[], others: readonly string[]): Move[] {
  const [left, right] = [own, others].map((paths) =>
    groupBy(paths, (path) => kindOf(stemOf(path))),
  );
  return [...left].flatMap(([kind, paths]) => {
    const matches = right.get(kind);
    return paths.length === 1 && matches?.length === 1
      ? [{ own: paths[0], other: matches[0] }]
      : [];
  });
}
