/** Puts the files of a folder in the order of their versions. */

import { badInput } from '../../errors.js';
import { counted } from '../../units.js';
import type { Warn } from '../document/document.js';
import { isChangeset } from './layouts/changesets.js';
import { wrappedHistory } from './layouts/folders.js';
import { stepsOfFiles } from './layouts/registry.js';
import type { Listing, Step } from './step.js';
import { compareNaturally } from './version-names.js';

/** Changes follow the only dump, whatever its name. */
export function dumpFirst(steps: Step[]): Step[] {
  const dumps = steps.filter((step) => step.role === 'dump');
  return dumps.length === 1 ? [...dumps, ...steps.filter((step) => step.role !== 'dump')] : steps;
}

function inOrder({ name }: Listing, steps: readonly Step[], warn: Warn): Step[] {
  const whole = new Map<string, Step>();
  for (const step of steps.filter((step) => !isChangeset(step))) {
    const twin = whole.get(step.key);
    if (twin) {
      throw badInput(
        name,
        `${twin.name} and ${step.name} would be the same version. Give the files of one kind.`,
      );
    }
    whole.set(step.key, step);
  }
  const numbered = new Set([...whole.keys()].map(Number));
  const kept = steps.filter(
    (step) => !(isChangeset(step) && whole.size > 1 && numbered.has(+step.key)),
  );
  if (kept.length < steps.length) {
    warn(
      `${name}: passed over ${counted(steps.length - kept.length, 'changeset file')}, whose versions are also there as dumps.`,
    );
  }
  return dumpFirst(kept.sort((a, b) => compareNaturally(a.key, b.key)));
}

export function arrange(listing: Listing, warn: Warn): Step[] {
  const rdf = listing.entries.filter((entry) => entry.syntax !== 'tar');
  const tar = listing.entries.find((entry) => entry.syntax === 'tar');
  if (rdf.length === 0) {
    const remedy = tar
      ? 'Give its tar files as inputs'
      : 'Give the files themselves, or end their names in .nt, .ttl or the like';
    throw badInput(listing.name, `it holds no RDF file. ${remedy}.`);
  }
  if (tar) {
    warn(`${tar.document.name} was passed over: a tar file is read only as an input of its own.`);
  }
  const files = rdf.filter((entry) => !entry.path.includes('/'));
  if (files.length === 0) {
    const inner = wrappedHistory(rdf);
    return inner
      ? arrange({ ...listing, entries: inner }, warn)
      : inOrder(listing, stepsOfFiles(rdf), warn);
  }
  if (files.length < rdf.length) {
    warn(
      `${listing.name}: passed over ${counted(rdf.length - files.length, 'RDF file')} in its folders, as its own files are the versions.`,
    );
  }
  return inOrder(listing, stepsOfFiles(files), warn);
}
