import { printable } from '../../common/errors.js';
import { formatCount } from '../../common/units.js';
import type { Lineage } from '../../format/lineage.js';
import type { ReadingRecord } from '../../format/reading-record.js';
import type { VersionNotes } from '../../format/version-table.js';
import type { Warn } from '../document/document.js';
import type { ReadOptions } from '../document/read-options.js';
import type { Plan } from '../plan.js';
import type { InputFile } from './file-set.js';
import type { Exclusion } from './listing/exclusion.js';
import type { OnRule } from './rules.js';

/** What the search for versions among the inputs needs to know about the build. */
export interface Discovery {
  readonly options: ReadOptions & { readonly folders?: boolean | undefined };
  /** All versions of the archive that is appended to. Only git needs them. */
  readonly stored: { readonly notes: readonly VersionNotes[]; readonly lineage: Lineage };
  /** The versions of the branch that is appended to, their digests, and how they were read. */
  readonly earlier: readonly VersionNotes[];
  readonly digests: Int32Array;
  readonly earlierRecord: ReadingRecord;
  /** How the inputs are read now: the earlier record, with the options that were given. */
  readonly record: ReadingRecord;
  /** What `--label` and `--date` give the one new version. */
  readonly name: Partial<VersionNotes>;
  readonly exclusion: Exclusion;
  readonly onRule: OnRule;
  readonly signal: AbortSignal;
  readonly warn: Warn;
  /** A new path for a temporary file. */
  temporary(): string;
  /** Reads a plan as a trial, after the archive's versions or alone, and returns the digest of each version. */
  digestsOf(plan: Plan, onArchive: boolean): Promise<Int32Array | undefined>;
}

/** Names the first few of many. */
export function someOf(names: readonly string[]): string {
  const more = names.length > 5 ? ` and ${formatCount(names.length - 5)} more` : '';
  return names.slice(0, 5).map(printable).join(', ') + more;
}

export function warnPassedOver(warn: Warn, entries: readonly InputFile[], reason: string): void {
  if (entries.length > 0) {
    warn(`passed over ${someOf(entries.map(({ document }) => document.name))}: ${reason}`);
  }
}
