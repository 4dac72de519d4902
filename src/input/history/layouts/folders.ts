/** A folder for each version, whose files together hold its triples. */

import { createHash } from 'node:crypto';
import { badInput } from '../../../errors.js';
import { stemOf, withoutEndings } from '../../document/file-names.js';
import type { Entry, Layout, Step } from '../step.js';
import { compareNaturally, sameKind } from '../version-names.js';
import { parseChangesetName } from './changesets.js';

export function folderStep(name: string, entries: readonly Entry[]): Step {
  const odd = entries.find(
    ({ path, syntax }) => syntax === 'tar' || syntax === 'patch' || parseChangesetName(path),
  );
  if (odd) {
    throw badInput(
      odd.document.name,
      'a folder that is one version holds only dumps. Give its own folder as the input.',
    );
  }
  const documents = entries.toSorted((a, b) => compareNaturally(a.path, b.path));
  return { name, key: name, role: 'dump', documents, folder: true };
}

function folderPerVersion(entries: readonly Entry[]): Step[] {
  const byFolder = new Map<string, Entry[]>();
  for (const entry of entries.filter(({ path }) => path.includes('/'))) {
    const [folder, ...inside] = entry.path.split('/');
    const files = byFolder.get(folder) ?? [];
    byFolder.set(folder, files);
    files.push({ ...entry, path: inside.join('/') });
  }
  return [...byFolder].map(([name, files]) => folderStep(name, files));
}

export const folders: Layout = { take: folderPerVersion };

/**
 * The content of a lone folder, if that is a history of its own and not the files of one version.
 */
export function wrappedHistory(entries: readonly Entry[]): Entry[] | undefined {
  const wrapper = entries[0].path.slice(0, entries[0].path.indexOf('/') + 1);
  if (!entries.every(({ path }) => path.startsWith(wrapper))) return undefined;
  const inner = entries.map((entry) => ({ ...entry, path: entry.path.slice(wrapper.length) }));
  const names = [...new Set(inner.map(({ path }) => stemOf(path.split('/')[0])))];
  const hasChanges = inner.some(
    ({ path, syntax }) => syntax === 'patch' || parseChangesetName(path),
  );
  const deeper =
    inner.every(({ path }) => path.includes('/')) && wrappedHistory(inner) !== undefined;
  return hasChanges ||
    deeper ||
    (names.length > 1 && names.every((name) => sameKind(name, names[0])))
    ? inner
    : undefined;
}

/** Tells apart equal blank node labels in the files of one version. */
export function scopeOf(path: string): string {
  return `_${createHash('sha256').update(withoutEndings(path)).digest('hex').slice(0, 12)}`;
}
