/**
 * Files are appended to one branch, which the search for versions sees as the whole archive. This file picks
 * that branch, and maps between its indexes and those of the stored versions.
 */

import { byText } from '../../common/comparing.js';
import { badOption, quote, VrdfError } from '../../common/errors.js';
import { type Branch, type Lineage, lineTo, oneLine } from '../../format/lineage.js';
import type { ReadingRecord } from '../../format/reading-record.js';
import type { VersionNotes } from '../../format/version-table.js';
import type { Plan } from '../../input/plan.js';
import type { AppendOptions } from '../options/options.js';
import type { ArchiveSummary } from '../summarize-archive.js';

type Options = Pick<AppendOptions, 'branch' | 'parent' | 'git'>;

/** Any of these would be read as a part of a selector or a range. */
const BAD_NAME = /^$|^latest$|^(version|label|branch):|~|\.\.|\p{Cc}/u;

function givenName({ branch, git }: Options): string | undefined {
  const [name, another] = git === undefined ? [branch ?? []].flat() : [];
  if (another !== undefined) {
    throw new VrdfError(
      'BAD_OPTION',
      'without --git, the inputs go to one branch. Give --branch once.',
    );
  }
  if (name !== undefined && BAD_NAME.test(name)) {
    throw badOption('branch', name, 'a name without ~ or .., other than "latest"');
  }
  return name;
}

/** Whether the version is the last that the branch shares with another. */
function isForkOf(version: number, branch: Branch, lineage: Lineage): boolean {
  const line = lineTo(lineage, branch.head);
  return lineage.branches.some((other) => {
    const shared = new Set(lineTo(lineage, other.head));
    return line.findLast((own) => shared.has(own)) === version;
  });
}

export class TargetLine {
  /** The stored versions of the archive. */
  readonly stored: { readonly notes: readonly VersionNotes[]; readonly lineage: Lineage };
  readonly isMain: boolean;
  private readonly branch: Branch;
  private readonly line: readonly number[];

  constructor(archive: ArchiveSummary | undefined, options: Options) {
    const { notes = [], lineage = oneLine(0), parent } = archive ?? {};
    const [main] = lineage.branches;
    const name = givenName(options);
    if (options.parent !== undefined && (name === undefined || !archive)) {
      throw new VrdfError(
        'BAD_OPTION',
        '--parent starts a branch of files in an archive. Give it to append with --branch, and without --git.',
      );
    }
    const old = name === undefined ? main : lineage.branches.find((own) => own.name === name);
    // The command that started a branch may be run again.
    if (old && parent !== undefined && parent !== old.head && !isForkOf(parent, old, lineage)) {
      throw new VrdfError(
        'BAD_OPTION',
        `the archive has the branch ${quote(old.name)} already, and it does not start at that parent. Leave out --parent to extend it, or give another name.`,
      );
    }
    this.stored = { notes, lineage };
    this.branch = old ?? { name: name as string, head: parent ?? main.head };
    this.isMain = !archive || old === main;
    this.line = lineTo(lineage, this.branch.head);
  }

  get notes(): readonly VersionNotes[] {
    return this.line.map((version) => this.stored.notes[version]);
  }

  /** What the layout adds about the branch, which gets `added` versions. */
  describe(added: number): string {
    const { branch, stored } = this;
    if (this.isMain) return '';
    if (stored.lineage.branches.includes(branch)) return `, on the branch ${branch.name}`;
    if (added === 0) return `, without starting the branch ${branch.name}`;
    const parent = stored.notes[branch.head].label ?? `version ${this.line.length - 1}`;
    return `, on a new branch ${branch.name} that starts after ${parent}`;
  }

  /** Only the main branch keeps the number of its last changeset, and the like. */
  recordFor(record: ReadingRecord): ReadingRecord {
    return this.isMain ? record : { ...record, changeset: undefined, series: undefined };
  }

  /** The record to keep after the inputs were read with `record`. */
  recordAfter(record: ReadingRecord, { layout, changeset, series }: ReadingRecord): ReadingRecord {
    return this.isMain ? record : { ...record, layout, changeset, series };
  }

  /** Of the digests of all versions, those of this branch and of the new ones. */
  digestsAlong(digests: Int32Array): Int32Array {
    const { line } = this;
    const later = digests.subarray(2 * this.stored.notes.length);
    const along = new Int32Array(2 * line.length + later.length);
    for (let i = 0; i < 2 * line.length; i++) along[i] = digests[2 * line[i >> 1] + (i & 1)];
    along.set(later, 2 * line.length);
    return along;
  }

  /** Numbers the new versions of a plan after all the stored ones. */
  placed({ versions, pieces }: Plan): Plan & { lineage: Lineage } {
    const { notes, lineage } = this.stored;
    const { branch, isMain } = this;
    const shifted = (version: number): number => version + notes.length - this.line.length;
    const grown = { ...branch, head: notes.length + versions.length - 1 };
    const [main, ...others] = lineage.branches;
    const sides = [...others.filter((own) => own !== branch), grown].sort((a, b) =>
      byText(a.name, b.name),
    );
    const parents =
      branch.head === notes.length - 1
        ? lineage.parents
        : { ...lineage.parents, [notes.length]: branch.head };
    return {
      versions,
      pieces: pieces.map((piece) => {
        if (shifted(0) === 0) return piece;
        const own = { ...piece, versions: piece.versions.map(shifted) };
        if (own.kind !== 'bear-tb') return own;
        const { ranges } = own.graphs;
        return {
          ...own,
          graphs: { ...own.graphs, ranges: { ...ranges, items: ranges.items.map(shifted) } },
        };
      }),
      lineage:
        versions.length === 0
          ? lineage
          : { ...lineage, parents, branches: isMain ? [grown, ...others] : [main, ...sides] },
    };
  }
}
