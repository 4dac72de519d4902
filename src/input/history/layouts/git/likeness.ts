/** Detects renames among the files that are added and deleted together, from their names and their text. */

import { posix } from 'node:path';
import { BrokenInput } from '../../../../common/errors.js';
import { groupBy } from '../../../../common/group-by.js';
import { discard, peek } from '../../../document/bytes/chunks.js';
import type { BlobReader } from '../../../document/bytes/git.js';
import {
  baseName,
  endingOf,
  hasForeignName,
  stemOf,
  syntaxOfName,
} from '../../../document/file-names.js';
import { needsSniffing } from '../../listing/list-files.js';
import { isReleaseName, kindOf } from '../../version-names.js';

/** `own` is the file that is being followed, and `other` its name on the other side of a commit. */
export interface Move {
  readonly own: string;
  readonly other: string;
}

/** The blob of each path. */
export type Files = Map<string, string>;

/** If there are more pairs of files than this, only files with similar names are compared. */
const MAX_PAIRS = 400;
const SAMPLE_BYTES = 1 << 18;
/** Two serialisations of one document have at least this share of their words in common. */
const SHARED_WORDS = 0.7;
/**
 * Git's threshold for a rename: if each file has half of the other's lines, they share a third of all
 * lines.
 */
const SHARED_LINES = 1 / 3;
const DECLARATION = /^(@?(prefix|base)\s|xmlns|<\?xml|<\/?rdf:RDF|\W*$)/i;
/** Where Turtle, N-Triples, RDF/XML and JSON-LD usually name a subject. */
const SUBJECT =
  /^<([^\s<>"]*[:/#][^\s<>"]*)>\s|^[\w.-]*:([^\s;,]+)\s|:(?:about|ID)="([^"]*)"|"@?id"\s*:\s*"(?!@)([^"]*)"/gm;

/** The start of a file, without the declarations that unrelated files share. */
interface Sample {
  readonly lines: ReadonlySet<string>;
  readonly words: ReadonlySet<string>;
  /**
   * The local names of the subjects, which survive a change of namespace. Empty unless the sample is the
   * whole file.
   */
  readonly subjects: ReadonlySet<string>;
}

/** For each part of two samples, the share that they have in common. NaN if either has none. */
type Likeness = Record<keyof Sample, number>;

interface RenameRule {
  /** Whether one file must be added in the same commit in which the other is deleted. */
  readonly atOnce: boolean;
  candidates(own: readonly string[], others: readonly string[]): Move[];
  holds(likeness: Likeness, move: Move): boolean;
}

const areAlike = ({ words }: Likeness): boolean => words >= SHARED_WORDS;
const areRelated = (likeness: Likeness): boolean => likeness.lines > 0 || areAlike(likeness);
const hasRdfName = (path: string): boolean => Boolean(syntaxOfName(path)) || hasForeignName(path);
const placeOf = (path: string): string => posix.join(posix.dirname(path), stemOf(path));
const areNeighbours = ({ own, other }: Move): boolean =>
  posix.dirname(own) === posix.dirname(other) && hasRdfName(own) && hasRdfName(other);

/** Pairs the files whose key is unique on both sides. */
function pairsBy(keyOf: (path: string) => string): RenameRule['candidates'] {
  return (own, others) => {
    const [left, right] = [own, others].map((paths) => groupBy(paths, keyOf));
    return [...left].flatMap(([key, paths]) => {
      const matches = right.get(key);
      return paths.length === 1 && matches?.length === 1
        ? [{ own: paths[0], other: matches[0] }]
        : [];
    });
  };
}

const namesakes = pairsBy((path) => kindOf(stemOf(path)));
const allPairs: RenameRule['candidates'] = (own, others) =>
  own.length * others.length <= MAX_PAIRS
    ? own.flatMap((path) => others.map((other) => ({ own: path, other })))
    : namesakes(own, others);

/** The rules, in the order in which they are tried. */
const RULES: readonly RenameRule[] = [
  // o.owl becomes o.ttl, so the two may have no line in common.
  {
    atOnce: true,
    candidates: pairsBy(placeOf),
    holds: (likeness, move) => areNeighbours(move) || areRelated(likeness),
  },
  // old/o.ttl becomes new/o.ttl.
  { atOnce: true, candidates: pairsBy(baseName), holds: areRelated },
  // o-1.0.ttl becomes o-1.1.ttl. Q1.ttl and Q2.ttl are not releases, so they must be more alike.
  {
    atOnce: true,
    candidates: namesakes,
    holds: (likeness, move) =>
      stemOf(move.own) === stemOf(move.other)
        ? areRelated(likeness)
        : [move.own, move.other].map(stemOf).some(isReleaseName) &&
          (areRelated(likeness) || (areNeighbours(move) && likeness.subjects > 0)),
  },
  // vocab.ttl becomes ontology.ttl, with some edits.
  { atOnce: true, candidates: allPairs, holds: ({ lines }) => lines >= SHARED_LINES },
  // The file is serialised again; or it is copied, and the original is deleted soon after.
  { atOnce: false, candidates: allPairs, holds: areAlike },
];

function shareOf(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  if (a.size === 0 || b.size === 0) return Number.NaN;
  const common = [...a].filter((item) => b.has(item)).length;
  return common / (a.size + b.size - common);
}

function sampleOf(head: Buffer): Sample {
  const text = head.toString('utf8', 0, SAMPLE_BYTES);
  const lines = text
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line.length > 200 || !DECLARATION.test(line));
  const subjects = Array.from(head.length < SAMPLE_BYTES ? text.matchAll(SUBJECT) : [], (match) =>
    match.slice(1).join('').split(/[:/#]/).findLast(Boolean),
  );
  return {
    lines: new Set(lines),
    words: new Set(lines.join(' ').match(/[\p{L}\p{N}]+/gu)),
    subjects: new Set(subjects.filter((name) => name !== undefined)),
  };
}

export class RenameMatcher {
  /** The files that could not be compared, because the clone lacks their content. */
  readonly lacking = new Set<string>();

  constructor(private readonly blobs: BlobReader) {}

  /**
   * Pairs files of `own` with files of `others`, and removes the pairs from both. Only content that may be
   * RDF is read. `atOnce` holds the others that are added or deleted in the same commit. `isAllowed` may
   * refuse a pair.
   */
  async match(
    own: Files,
    others: Files,
    atOnce: ReadonlyMap<string, string> = others,
    isAllowed: (move: Move) => Promise<boolean> = async () => true,
  ): Promise<Move[]> {
    const moves: Move[] = [];
    const take = async (move: Move): Promise<void> => {
      if (!own.has(move.own) || !others.has(move.other) || !(await isAllowed(move))) return;
      moves.push(move);
      own.delete(move.own);
      others.delete(move.other);
    };
    const byBlob = groupBy(
      [...others.keys()].filter((path) => atOnce.has(path)),
      (path) => others.get(path),
    );
    for (const [path, blob] of [...own]) {
      const copies = (byBlob.get(blob) ?? []).filter((other) => others.has(other));
      const other = copies.find((copy) => baseName(copy) === baseName(path)) ?? copies.at(0);
      if (other) await take({ own: path, other });
    }

    const samples = new Map<string, Sample | undefined>();
    for (const rule of RULES) {
      const mine = [...own.keys()].filter((path) => hasRdfName(path) || needsSniffing(path));
      const hints = new Set(mine.flatMap((path) => [endingOf(path), placeOf(path)]));
      const theirs = [...others.keys()].filter(
        (path) =>
          (!rule.atOnce || atOnce.has(path)) &&
          (hasRdfName(path) ||
            (needsSniffing(path) && (hints.has(endingOf(path)) || hints.has(placeOf(path))))),
      );
      const scored: [Move, Likeness][] = [];
      for (const move of rule.candidates(mine, theirs)) {
        const a = await this.sample(move.own, own, samples);
        const b = a && (await this.sample(move.other, others, samples));
        if (!a || !b) continue;
        const likeness = {
          lines: shareOf(a.lines, b.lines),
          words: shareOf(a.words, b.words),
          subjects: shareOf(a.subjects, b.subjects),
        };
        // Records from one template are very much alike, but are about different things.
        if (likeness.subjects !== 0 && rule.holds(likeness, move)) scored.push([move, likeness]);
      }
      scored.sort(([, a], [, b]) => b.words - a.words || 0);
      for (const [move] of scored) await take(move);
    }
    return moves;
  }

  private async sample(
    path: string,
    files: Files,
    known: Map<string, Sample | undefined>,
  ): Promise<Sample | undefined> {
    const blob = files.get(path) as string;
    if (known.has(blob)) return known.get(blob);
    let sample: Sample | undefined;
    try {
      const { head, chunks } = await peek(this.blobs.read(blob, path), SAMPLE_BYTES);
      sample = sampleOf(head);
      await discard(chunks);
    } catch (error) {
      if (!(error instanceof BrokenInput)) throw error;
      this.lacking.add(path);
    }
    if (known.size <= MAX_PAIRS) known.set(blob, sample);
    return sample;
  }
}
