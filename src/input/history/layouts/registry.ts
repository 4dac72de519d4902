/** Recognises the layout of a listing, and puts its files in the order of their versions. */
import { counted } from '../../../units.js';
import { badInput, type Step, type Syntax, type Warn } from '../../plan.js';
import type { Entry, Listing } from '../list-files.js';
import {
  baseName,
  compareNaturally,
  parseChangesetName,
  sameKind,
  stemOf,
} from '../version-names.js';

export function fileStep(entry: Omit<Entry, 'syntax'>, syntax: Syntax | 'tar' | undefined): Step {
  const role = parseChangesetName(entry.path)?.role ?? (syntax === 'patch' ? 'patch' : 'dump');
  return { name: baseName(entry.path), role, documents: [entry] };
}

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
  return { name, role: 'dump', documents, folder: true };
}

export function isChangeset({ role }: Step): boolean {
  return role === 'added' || role === 'deleted';
}

/** A changeset sorts as the version that it makes. */
function sortKey({ name }: Step): string {
  return String(parseChangesetName(name ?? '')?.to ?? stemOf(name ?? ''));
}

/** Changes follow the only dump, whatever its name. */
export function dumpFirst(steps: Step[]): Step[] {
  const dumps = steps.filter((step) => step.role === 'dump');
  return dumps.length === 1 ? [...dumps, ...steps.filter((step) => step.role !== 'dump')] : steps;
}

function filePerVersion({ name }: Listing, files: readonly Entry[], warn: Warn): Step[] {
  const keyed = files
    .map((entry) => fileStep(entry, entry.syntax))
    .map((step) => ({ step, key: sortKey(step) }));
  const dumps = new Map<string, Step>();
  for (const { step, key } of keyed.filter(({ step }) => !isChangeset(step))) {
    const twin = dumps.get(key);
    if (twin) {
      throw badInput(
        name,
        `${twin.name} and ${step.name} would be the same version. Give the files of one kind.`,
      );
    }
    dumps.set(key, step);
  }
  const numbered = new Set([...dumps.keys()].map(Number));
  const kept = keyed.filter(
    ({ step, key }) => !(isChangeset(step) && dumps.size > 1 && numbered.has(+key)),
  );
  if (kept.length < keyed.length) {
    warn(
      `${name}: passed over ${counted(keyed.length - kept.length, 'changeset file')}, whose versions are also there as dumps.`,
    );
  }
  return dumpFirst(kept.sort((a, b) => compareNaturally(a.key, b.key)).map(({ step }) => step));
}

function folderPerVersion(entries: readonly Entry[]): Step[] {
  const folders = new Map<string, Entry[]>();
  for (const entry of entries) {
    const [folder, ...inside] = entry.path.split('/');
    const files = folders.get(folder) ?? [];
    folders.set(folder, files);
    files.push({ ...entry, path: inside.join('/') });
  }
  return [...folders]
    .sort(([a], [b]) => compareNaturally(a, b))
    .map(([name, files]) => folderStep(name, files));
}

/**
 * The content of a lone folder, if that is a history of its own and not the files of one version.
 */
function wrappedHistory(entries: readonly Entry[]): Entry[] | undefined {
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
    return inner ? arrange({ ...listing, entries: inner }, warn) : folderPerVersion(rdf);
  }
  if (files.length < rdf.length) {
    warn(
      `${listing.name}: passed over ${counted(rdf.length - files.length, 'RDF file')} in its folders, as its own files are the versions.`,
    );
  }
  return filePerVersion(listing, files, warn);
}
