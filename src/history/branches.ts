/** Questions across the branches of an archive. */

import { atVersion } from '../../layers/ver/ver-layer.js';
import type { Archive } from '../api/archive.js';
import { closureOf } from '../common/closure.js';
import { parseDate } from '../common/dates.js';
import { badOption } from '../common/errors.js';
import { branchWith, type Lineage, lineTo, NO_PARENT, parentOf } from '../format/lineage.js';
import type { VersionInfo } from '../format/version-table.js';
import type { Pattern } from '../query/pattern-resolver.js';
import { currentAmong } from '../query/selectors.js';
import { selectorOf } from '../query/version-lookup.js';
import { ELSEWHERE, type Versions } from '../query/versions.js';
import { withQueries } from './reading.js';

export interface BranchInfo {
  readonly name: string;
  /** A selector of its last version. It is null if the branch had no version at the date that was asked for. */
  readonly head: string | null;
  readonly date: string | null;
  /** The last of its versions that the main branch has too. It is null for the main branch, or if there is none. */
  readonly fork: string | null;
  /** How many versions it has, and how many of those the main branch lacks. */
  readonly versions: number;
  readonly ahead: number;
  /** With a pattern: its matches at the head. */
  readonly matches?: number;
}

export interface BranchOptions {
  /** Describe the branches as they were at this date. */
  readonly at?: string | Date | undefined;
}

/** The main branch comes first. */
export function listBranches(
  archive: Archive,
  pattern?: Pattern | null,
  { at }: BranchOptions = {},
): BranchInfo[] {
  const time = at instanceof Date ? at.getTime() : (parseDate(String(at))?.last ?? Number.NaN);
  if (at !== undefined && Number.isNaN(time)) throw badOption('at', at, 'a date like 2024-01-15');
  return withQueries(archive, (queries) => {
    const { versions } = queries.store;
    const { branches } = versions.lineage;
    const lines = branches.map(({ head }) => versions.rowsTo(versions.indexOf(head)));
    if (at !== undefined && lines.flat().every(({ date }) => date === null)) {
      throw badOption('at', at, 'given only if versions have dates');
    }
    const nameOf = (row: VersionInfo | undefined): string | null =>
      row ? (row.label ?? selectorOf(versions, row.index)) : null;
    return lines.map((whole, i): BranchInfo => {
      const head = at === undefined ? whole.at(-1) : currentAmong(whole, time);
      const line = whole.slice(0, head ? whole.indexOf(head) + 1 : 0);
      const shared = line.filter((row, index) => row === lines[0][index]);
      return {
        name: branches[i].name,
        head: nameOf(head),
        date: head?.date ?? null,
        fork: i === 0 ? null : nameOf(shared.at(-1)),
        versions: line.length,
        ahead: line.length - shared.length,
        ...(pattern && { matches: head ? queries.mat(pattern, atVersion(head.index)).count() : 0 }),
      };
    });
  });
}

function parentsOf(lineage: Lineage, version: number): number[] {
  return [parentOf(lineage, version), lineage.merges[version] ?? []]
    .flat()
    .filter((parent) => parent !== NO_PARENT);
}

/** The last ancestor that two versions share; the newest, if there are several. Undefined if there is none. */
export function forkOf(versions: Versions, a: number, b: number): number | undefined {
  const { lineage, everyRow } = versions;
  const [ofA, ofB] = [a, b].map((index) =>
    closureOf([versions.storedOf(index)], (own) => parentsOf(lineage, own)),
  );
  if (ofA.has(versions.storedOf(b))) return b;
  const shared = [...ofA].filter((version) => ofB.has(version));
  const parents = new Set(shared.flatMap((version) => parentsOf(lineage, version)));
  const timeOf = ({ date }: VersionInfo): number => parseDate(date ?? '')?.first ?? 0;
  const last = shared.filter((version) => !parents.has(version));
  // Two heads that took each other in without a change are each other's parents.
  const rows = (last.length > 0 ? last : shared).map((version) => everyRow[version]);
  return rows.sort((x, y) => timeOf(y) - timeOf(x)).at(0)?.index;
}

/** The archive itself if the version is on its branch; otherwise a branch that has it, and its index there. */
export function branchOf(archive: Archive, index: number): [Archive, number] {
  if (index < ELSEWHERE) return [archive, index];
  return withQueries(archive, ({ store: { versions } }) => {
    const stored = versions.storedOf(index);
    const { name } = branchWith(versions.lineage, stored);
    return [archive.branch(name), lineTo(versions.lineage, stored).length - 1];
  });
}
