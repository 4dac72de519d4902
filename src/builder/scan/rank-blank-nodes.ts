/**
 * The second round of the scan, for versions of several files: ranks the groups of blank nodes (see
 * `blank-part.ts`) version by version, and records their triples.
 */

import { ByteReader } from '../../../succinct/buffers/bytes.js';
import { groupBy } from '../../common/group-by.js';
import {
  type BlankGroups,
  BlankPart,
  LEFT_OUT,
} from '../../input/document/blank-nodes/blank-part.js';
import { baseName, stemOf } from '../../input/document/file-names.js';
import type { Piece } from '../../input/plan.js';
import type { SortedRun } from '../spool/run.js';
import { type Extent, readExtent, withSpool } from '../spool/spool.js';
import { Collector } from './collector.js';

/** The blank nodes of a piece, as the first round left them on disk. */
export interface SpooledPart extends Pick<Piece, 'versions'> {
  /** Whether the file keeps its labels as they are written. */
  readonly isMain: boolean;
  readonly name: string;
  readonly groups: Extent;
  readonly triples: Extent;
}

export interface RankJob {
  readonly parts: readonly SpooledPart[];
  /** The versions to work on, from the first to before the end. */
  readonly stretch: readonly [first: number, end: number];
  readonly spoolPath: string;
  readonly tableBytes: number;
}

/** Returns 53 bits of a 64-bit hash as a number. */
function numberOf(hashes: Int32Array, index: number): number {
  return (hashes[2 * index] >>> 11) * 2 ** 32 + (hashes[2 * index + 1] >>> 0);
}

function readerOf(extent: Extent): ByteReader {
  return new ByteReader(readExtent(extent).buffer);
}

/** A file that the current version has. */
class LiveFile {
  readonly groups: BlankGroups;
  /**
   * `ranks` are the ranks of the file's groups since version `since`, and `next` their ranks in the current
   * version.
   */
  ranks: Int32Array;
  readonly next: Int32Array;
  readonly stem: string;
  readonly ending: string;
  private texts: string[] | undefined;

  constructor(
    readonly spooled: SpooledPart,
    public since: number,
  ) {
    this.groups = BlankPart.loadGroups(readerOf(spooled.groups));
    this.next = new Int32Array(this.groups.keys.length / 2);
    this.ranks = this.next.slice();
    // A revision's name starts with its commit.
    const name = baseName(spooled.name.replace(/^[\da-f]{7}:/, ''));
    this.stem = stemOf(name);
    this.ending = name.slice(this.stem.length);
  }

  load(): BlankPart {
    return BlankPart.load(readerOf(this.spooled.triples), this.groups);
  }

  textOf(group: number): string {
    this.texts ??= this.load().texts();
    return this.texts[group];
  }
}

interface LabelClaim {
  readonly file: LiveFile;
  readonly group: number;
}

function compareClaims(a: LabelClaim, b: LabelClaim): number {
  const [x, y] = [a, b].map(({ file, group }) =>
    numberOf(file.groups.keys, group) === numberOf(file.groups.shapes, group)
      ? ''
      : file.textOf(group),
  );
  return x < y ? -1 : x > y ? 1 : 0;
}

/**
 * Where one document comes in several syntaxes, leaves out the repeats. A group is kept as many times as it
 * occurs in the syntax that has it most often.
 */
function leaveOutDuplicates(files: readonly LiveFile[]): void {
  const written = (some: readonly LiveFile[]): number =>
    some.reduce((sum, file) => sum + file.groups.writtenLabels, 0);
  // Written labels may shift between releases, so the syntax with the fewest goes first.
  const syntaxes = [...groupBy(files, (file) => file.ending)].sort(
    ([a, x], [b, y]) => written(x) - written(y) || (a < b ? -1 : 1),
  );
  const kept = new Map<number, number>();
  for (const [, alike] of syntaxes) {
    const seen = new Map<number, number>();
    for (const { next, groups } of alike) {
      for (let group = 0; group < next.length; group++) {
        const shape = numberOf(groups.shapes, group);
        const count = (seen.get(shape) ?? 0) + 1;
        seen.set(shape, count);
        next[group] = count > (kept.get(shape) ?? 0) ? 0 : LEFT_OUT;
      }
    }
    for (const [shape, count] of seen) kept.set(shape, Math.max(count, kept.get(shape) ?? 0));
  }
}

/**
 * Ranks the groups version by version. The work per version depends only on the files that it adds and
 * removes.
 */
class Ranker {
  private readonly live = new Map<SpooledPart, LiveFile>();
  private readonly byStem = new Map<string, Set<LiveFile>>();
  private readonly claims = new Map<number, LabelClaim[]>();
  private readonly contested = new Set<number>();

  constructor(private readonly collector: Collector) {}

  step(version: number, going: readonly SpooledPart[], coming: readonly SpooledPart[]): void {
    const gone = going.flatMap((part) => this.live.get(part) ?? []);
    const come = coming.map((part) => new LiveFile(part, version));
    const stems = new Set([...gone, ...come].map((file) => file.stem));
    const duplicates = [...stems].flatMap((stem) => this.duplicatesOf(stem));
    for (const file of new Set([...gone, ...duplicates])) this.withdraw(file);
    for (const file of gone) {
      this.record(file, version);
      this.live.delete(file.spooled);
      this.byStem.get(file.stem)?.delete(file);
    }
    for (const file of come) {
      this.live.set(file.spooled, file);
      this.byStem.set(file.stem, (this.byStem.get(file.stem) ?? new Set()).add(file));
    }
    const changed = new Set([
      ...come,
      ...duplicates.filter((file) => this.live.get(file.spooled) === file),
    ]);
    for (const file of changed) file.next.fill(0);
    for (const stem of stems) {
      const files = this.duplicatesOf(stem);
      for (const file of files) {
        if (!changed.has(file)) this.withdraw(file);
        changed.add(file);
      }
      leaveOutDuplicates(files);
    }
    for (const file of changed) this.claim(file);
    this.rankContested(changed);
    for (const file of changed) {
      if (file.next.every((rank, group) => rank === file.ranks[group])) continue;
      this.record(file, version);
      file.ranks = file.next.slice();
    }
  }

  /** Returns the files with this stem if they are in several syntaxes, and otherwise none. */
  private duplicatesOf(stem: string): LiveFile[] {
    const files = [...(this.byStem.get(stem) ?? [])];
    return files.some((file) => file.ending !== files[0].ending) ? files : [];
  }

  private claim(file: LiveFile): void {
    file.next.forEach((rank, group) => {
      if (rank === LEFT_OUT) return;
      const key = numberOf(file.groups.keys, group);
      if (this.claims.get(key)?.push({ file, group })) this.contested.add(key);
      else this.claims.set(key, [{ file, group }]);
    });
  }

  private withdraw(file: LiveFile): void {
    for (const key of new Set(
      Array.from(file.next, (_, group) => numberOf(file.groups.keys, group)),
    )) {
      const others = this.claims.get(key)?.filter((claim) => claim.file !== file) ?? [];
      if (others.length === 0) this.claims.delete(key);
      else {
        this.claims.set(key, others);
        this.contested.add(key);
      }
    }
  }

  private rankContested(changed: Set<LiveFile>): void {
    for (const key of this.contested) {
      this.claims
        .get(key)
        ?.sort(compareClaims)
        .forEach(({ file, group }, rank) => {
          if (file.next[group] !== rank) changed.add(file);
          file.next[group] = rank;
        });
    }
    this.contested.clear();
  }

  /** Records the file's triples, under its ranks so far, for the versions before `end`. */
  private record(file: LiveFile, end: number): void {
    if (file.since === end) return;
    const target = { holds: true, events: [file.since, end - 1] };
    file
      .load()
      .release(file.ranks, file.spooled.isMain, (line) => this.collector.addLine(line, target));
    file.since = end;
  }
}

export function rankBlankNodes({ parts, stretch, spoolPath, tableBytes }: RankJob): SortedRun[] {
  const turns = parts.flatMap((part) =>
    part.versions.flatMap((version, i) => {
      const [first, end] = [
        Math.max(version, stretch[0]),
        Math.min(part.versions[i + 1] + 1, stretch[1]),
      ];
      return i % 2 === 0 && first < end
        ? [
            { part, version: first, comes: true },
            { part, version: end, comes: false },
          ]
        : [];
    }),
  );
  return withSpool(spoolPath, (spool) => {
    const collector = new Collector(spool, tableBytes);
    const ranker = new Ranker(collector);
    for (const [version, now] of groupBy(
      turns.sort((a, b) => a.version - b.version),
      (turn) => turn.version,
    )) {
      const [going, coming] = [false, true].map((comes) =>
        now.filter((turn) => turn.comes === comes).map(({ part }) => part),
      );
      ranker.step(version, going, coming);
    }
    collector.spill();
    return collector.runs;
  });
}
