import { printable } from '../../errors.js';
import type { ReadingRecord } from '../../format/reading-record.js';
import type { VersionNotes } from '../../format/version-table.js';
import { formatCount } from '../../units.js';
import type { Warn } from '../document/document.js';
import type { ReadOptions } from '../document/read-options.js';
import type { Entry } from './step.js';

/** What finding the versions among the inputs needs of a build. */
export interface Discovery {
  readonly options: ReadOptions & { readonly folders?: boolean | undefined };
  /** The versions of the archive that is appended to, and how they were read. */
  readonly earlier: readonly VersionNotes[];
  readonly record: ReadingRecord;
  readonly signal: AbortSignal;
  readonly warn: Warn;
  /** A new path for a temporary file. */
  temporary(): string;
}

/** Names the first few of many. */
export function someOf(names: readonly string[]): string {
  const more = names.length > 5 ? ` and ${formatCount(names.length - 5)} more` : '';
  return names.slice(0, 5).map(printable).join(', ') + more;
}

export function warnPassedOver(warn: Warn, entries: readonly Entry[], reason: string): void {
  if (entries.length > 0) {
    warn(`passed over ${someOf(entries.map(({ document }) => document.name))}: ${reason}`);
  }
}
