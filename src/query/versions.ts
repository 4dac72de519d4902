/**
 * The versions as a reader counts them: along one branch, or all as they are stored. A version of another
 * branch has no index along this one, so it goes by ELSEWHERE plus its stored index.
 */

import type { Line } from '../../layers/ver/line.js';
import { floorIndex } from '../../succinct/integers/int-sequence.js';
import { type Branch, type Lineage, lineTo, parentOf } from '../format/lineage.js';
import {
  MAX_VERSIONS,
  type VersionChanges,
  type VersionInfo,
  type VersionTable,
} from '../format/version-table.js';

export const ELSEWHERE = MAX_VERSIONS;

/** Makes its rows on first use, so that a look-up by index never pays for them. */
export class Versions implements Line {
  readonly count: number;
  /** Distinct triples, over all stored versions. */
  readonly triples: number;
  readonly lineage: Lineage;
  /** The stored index of each version. Undefined if all are counted. */
  private readonly line: readonly number[] | undefined;
  private storedRows: readonly VersionInfo[] | undefined;
  private ownRows: readonly VersionInfo[] | undefined;
  private describedRows: readonly VersionInfo[] | undefined;

  /** `corrections` are added to the stored counts. */
  constructor(
    readonly table: VersionTable,
    readonly branch?: Branch,
    readonly corrections?: VersionChanges,
  ) {
    this.lineage = table.lineage;
    this.line = branch && lineTo(table.lineage, branch.head);
    this.count = this.line?.length ?? table.count;
    this.triples = table.triples;
  }

  /** They have no authors. */
  get rows(): readonly VersionInfo[] {
    const all = this.everyRow;
    return (this.ownRows ??= Object.freeze(this.line?.map((stored) => all[stored]) ?? all));
  }

  /** The rows with their authors, which are in a section of their own. */
  get described(): readonly VersionInfo[] {
    return (this.describedRows ??= Object.freeze(this.rows.map((row) => this.describe(row))));
  }

  /** The rows of all branches, as they are stored. */
  get everyRow(): readonly VersionInfo[] {
    return (this.storedRows ??= this.makeRows());
  }

  has(index: number): boolean {
    const stored = this.storedOf(index);
    return stored >= 0 && stored < this.table.count && this.indexOf(stored) === index;
  }

  storedOf(index: number): number {
    return index >= ELSEWHERE ? index - ELSEWHERE : (this.line?.[index] ?? index);
  }

  indexOf(stored: number): number {
    const index = this.line ? floorIndex(this.line, stored) : stored;
    return (this.line?.[index] ?? index) === stored ? index : ELSEWHERE + stored;
  }

  /** Just the two, unless the first is among the first parents of the second. */
  path(from: number, to: number): number[] {
    const line = lineTo(this.lineage, this.storedOf(to));
    const start = line.indexOf(this.storedOf(from));
    return start < 0 ? [this.storedOf(from), this.storedOf(to)] : line.slice(start);
  }

  /** The rows of a version and of its first parents, oldest first. */
  rowsTo(index: number): VersionInfo[] {
    return lineTo(this.lineage, this.storedOf(index)).map((stored) => this.everyRow[stored]);
  }

  describe(row: VersionInfo): VersionInfo {
    const stored = this.storedOf(row.index);
    const authorship = this.table.authors[stored];
    if (!authorship) return row;
    const { commitsAt = '', ...texts } = authorship;
    const { commit } = this.table.notes[stored];
    const link = commit && /^https?:\/\//.test(commitsAt) && { link: commitsAt + commit };
    return Object.freeze({ ...row, ...texts, ...link });
  }

  private makeRows(): VersionInfo[] {
    const { table, corrections } = this;
    const rows: VersionInfo[] = [];
    table.notes.forEach(({ label, date, faults, tags }, stored) => {
      const added = table.changes[2 * stored] + (corrections?.added[stored] ?? 0);
      const removed = table.changes[2 * stored + 1] + (corrections?.removed[stored] ?? 0);
      const triples = (rows[parentOf(this.lineage, stored)]?.triples ?? 0) + added - removed;
      const row = { index: this.indexOf(stored), label, date, triples, added, removed };
      rows.push(
        Object.freeze(
          faults || tags ? { ...row, ...(faults && { faults }), ...(tags && { tags }) } : row,
        ),
      );
    });
    return rows;
  }
}
