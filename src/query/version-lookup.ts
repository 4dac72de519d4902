/** Rows and names for versions of any branch. */

import { branchWith, lineTo } from '../format/lineage.js';
import type { VersionInfo } from '../format/version-table.js';
import { ELSEWHERE, type Versions } from './versions.js';

/** A selector for the version that does not depend on the branch at hand, like `topic~2`. */
export function selectorOf(versions: Versions, index: number): string {
  const stored = versions.storedOf(index);
  const { name, head } = branchWith(versions.lineage, stored);
  const back = lineTo(versions.lineage, head).reverse().indexOf(stored);
  return back > 0 ? `${name}~${back}` : name;
}

/** A version of another branch always has a label here, as its index says nothing to people. */
export function rowAt(versions: Versions, index: number): VersionInfo {
  const row = versions.everyRow[versions.storedOf(index)];
  return index < ELSEWHERE || row.label !== null
    ? row
    : { ...row, label: selectorOf(versions, index) };
}

/** The rows that have faults, of any branch. */
export function faultyRows(versions: Versions): VersionInfo[] {
  if (!versions.table.hasFaults) return [];
  return versions.everyRow.flatMap(({ faults, index }) => (faults ? rowAt(versions, index) : []));
}
