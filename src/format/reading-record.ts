/** The `reading` section: how an archive's inputs were read, so that it can grow in the same way. */

import { type ByteWriter, check } from '../../succinct/buffers/bytes.js';
import type { Container } from './container.js';
import { parseJsonObject } from './json.js';
import { SECTIONS } from './sections.js';

/** A member that has its default is left out, so equal histories give equal bytes. */
export interface ReadingRecord {
  /** The layout of the last versions. Absent if each is one file or a set of changes. */
  readonly layout?: 'files' | 'folders' | 'split' | 'git' | 'git-tags' | undefined;
  /**
   * Present if release 1 wrote the archive's first versions. Its blank nodes keep that release's labels:
   * either as they were `written`, or with a suffix made from their file's `path`.
   */
  readonly blankLabels?: 'written' | 'path' | undefined;
  readonly relabel?: boolean | undefined;
  readonly base?: string | undefined;
  readonly graphs?: 'merge' | undefined;
  /** The patterns of `--exclude`. */
  readonly exclude?: readonly string[] | undefined;
  /** Whether `--convert` was given. Its command is never recorded. */
  readonly converted?: boolean | undefined;
  /** False if `--no-authors` was given. */
  readonly authors?: boolean | undefined;
  /** The number that the next changeset must follow, unless that is the number of versions. */
  readonly changeset?: number | undefined;
  /** The numbered folders that the last changeset was in; its numbers start again in the next. */
  readonly series?: string | undefined;
  /** The ID of the last version, if that was a patch with one. */
  readonly patch?: string | undefined;
  /** A digest of the files that the last commit gave. */
  readonly gitFiles?: string | undefined;
  /** Present in an archive that `--part` built: "K/N", a space, and a digest of the inputs of all parts. */
  readonly part?: string | undefined;
  /** The prefixes that the inputs declare. The latest declaration of each name wins. */
  readonly prefixes?: Readonly<Record<string, string>> | undefined;
}

const MEMBER_TYPES = {
  layout: 'string',
  blankLabels: 'string',
  relabel: 'boolean',
  base: 'string',
  graphs: 'string',
  exclude: 'object',
  converted: 'boolean',
  authors: 'boolean',
  changeset: 'number',
  series: 'string',
  patch: 'string',
  gitFiles: 'string',
  part: 'string',
  prefixes: 'object',
} satisfies Record<keyof ReadingRecord, string>;

const MAX_PREFIXES = 256;

/**
 * Only the first names in sorted order are kept, so the result is the same however a history is cut into
 * parts.
 */
export function joinPrefixes(
  declared: Iterable<readonly [string, string]>,
): ReadingRecord['prefixes'] {
  const sorted = [...new Map(declared)].sort(([a], [b]) => (a < b ? -1 : 1));
  return sorted.length > 0 ? Object.fromEntries(sorted.slice(0, MAX_PREFIXES)) : undefined;
}

export function writeReadingRecord(out: ByteWriter, record: ReadingRecord): void {
  const names = Object.keys(MEMBER_TYPES) as (keyof ReadingRecord)[];
  out.text(JSON.stringify(Object.fromEntries(names.map((name) => [name, record[name]]))));
}

/** Undefined in an archive of release 1. */
export function readingRecordOf(container: Container): ReadingRecord | undefined {
  if (!container.find('reading')) return undefined;
  const { from } = container.open('reading', SECTIONS.reading);
  const record = parseJsonObject(from.text());
  const sound =
    Object.entries(MEMBER_TYPES).every(([name, type]) =>
      [type, 'undefined'].includes(typeof record[name]),
    ) &&
    Array.isArray(record.exclude ?? []) &&
    [record.prefixes, record.exclude]
      .flatMap((texts) => Object.values(texts ?? {}))
      .every((text) => typeof text === 'string');
  check(sound, 'the record of its inputs is garbled');
  return record;
}
