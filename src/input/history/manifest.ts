/**
 * A manifest gives versions their labels and dates, and may give their order. See docs/inputs.md.
 */

import { normalizeDate } from '../../common/dates.js';
import { badInput, messageOf, printable, quote } from '../../common/errors.js';
import { KeyChecker } from '../../common/near-misses.js';
import { counted } from '../../common/units.js';
import type { VersionNotes } from '../../format/version-table.js';
import type { Warn } from '../document/document.js';

export const MANIFEST_NAME = 'vrdf-manifest.json';

export interface Manifest {
  readonly name: string;
  readonly items: readonly {
    readonly file: string | undefined;
    readonly notes: Partial<VersionNotes>;
  }[];
}

/** A label or a date that is left out is taken from the file's name; null means none. */
export function checkNotes(
  place: string,
  { label, date, ...texts }: Partial<Record<'label' | 'date' | 'author' | 'message', unknown>>,
): Partial<VersionNotes> {
  const notes: {
    label?: string | null;
    author?: string | undefined;
    message?: string | undefined;
  } = {};
  if (label === null || (typeof label === 'string' && label !== '')) notes.label = label;
  else if (label !== undefined) {
    throw badInput(place, 'a label must be null, or a string that is not empty.');
  }
  for (const member of ['author', 'message'] as const) {
    const text = texts[member];
    if (text === null || typeof text === 'string') {
      notes[member] = text?.toWellFormed() || undefined;
    } else if (text !== undefined) {
      throw badInput(place, `its ${member} must be a string, or null.`);
    }
  }
  if (date === undefined) return notes;
  const normal =
    date === null ? null : normalizeDate(date instanceof Date ? date.toJSON() : String(date));
  if (normal !== undefined) return { ...notes, date: normal };
  throw badInput(
    place,
    `${quote(String(date))} is not an ISO date. Write 2024-01-15 or 2024-01-15T09:30:00Z.`,
  );
}

const ITEM_KEYS = new KeyChecker(['file', 'label', 'date', 'author', 'message'], {
  name: 'label',
  version: 'label',
  tag: 'label',
  filename: 'file',
  path: 'file',
  time: 'date',
  timestamp: 'date',
  datetime: 'date',
});

export function warnOfNoteKeys(place: string, item: object, warn: Warn): void {
  const miss = ITEM_KEYS.nearMissIn(item);
  if (miss) warn(`${printable(place)}: ${miss}`);
}

export function namesFiles({ items }: Manifest): boolean {
  return items.some((item) => item.file !== undefined);
}

export function parseManifest(name: string, text: string, warn: Warn): Manifest {
  if (text.includes('\ufffd')) throw badInput(name, 'it is not UTF-8. Save it as UTF-8.');
  let items: unknown;
  try {
    items = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw badInput(name, `it is not JSON: ${messageOf(error)}`);
  }
  if (!Array.isArray(items) || items.some((item) => typeof item !== 'object' || item === null)) {
    throw badInput(
      name,
      'a manifest is an array like [{"file": "a.nt", "label": "1.0", "date": "2024-01-15"}].',
    );
  }
  for (const item of items) warnOfNoteKeys(name, item, warn);
  return {
    name,
    items: items.map((item, i) => ({
      file: item.file === undefined ? undefined : String(item.file),
      notes: checkNotes(`${name}, item ${i + 1}`, item),
    })),
  };
}

/**
 * Pairs each version with its item: by file, in the manifest's order, if every item names one, and
 * otherwise by position. `namesOf` gives the names that a version goes by.
 */
export function applyManifest<Version>(
  { name, items }: Manifest,
  versions: readonly Version[],
  namesOf: (version: Version) => (string | null)[],
): [Version, Partial<VersionNotes>][] {
  if (items.length !== versions.length) {
    throw badInput(
      name,
      `it has ${counted(items.length, 'item')} for ${counted(versions.length, 'version')}. List each version once.`,
    );
  }
  if (items.every((item) => item.file === undefined)) {
    return items.map((item, i) => [versions[i], item.notes]);
  }
  const byName = new Map(
    versions.flatMap((version) => namesOf(version).map((file) => [file, version])),
  );
  const listed = new Set<Version>();
  return items.map(({ file = '', notes }) => {
    const version = byName.get(file.replace(/\/$/, '').replace(/.*\//, ''));
    if (version === undefined || listed.size === listed.add(version).size) {
      throw badInput(name, `${quote(file)} is not among the inputs, or is listed twice.`);
    }
    return [version, notes];
  });
}
