import type { FileSet } from '../file-set.js';

/** The file sets of one version among the inputs. */
export type Release = readonly FileSet[];

/** The archived version that a release seems to be. */
export interface Match {
  readonly version: number;
  /** If false, the release is that version only if it has the same triples. */
  readonly isSure: boolean;
}

export function nameOf([{ label, notes }]: Release): string | null {
  return notes?.label ?? label;
}

export function isCounter(release: Release): boolean {
  return /^\d{1,7}$/.test(nameOf(release) ?? '');
}

export function isWhole([{ role }]: Release): boolean {
  return role === 'dump';
}
