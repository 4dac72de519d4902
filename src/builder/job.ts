import type { Lineage } from '../format/lineage.js';
import type { ReadOptions } from '../input/document/read-options.js';
import type { History, Plan } from '../input/plan.js';
import type { Settings } from './options/choices.js';
import type { BuildSummary } from './options/options.js';

export type BuildOutcome = Pick<
  BuildSummary,
  'versions' | 'triples' | 'bytes' | 'layout' | 'compacted' | 'startsAuthors'
>;

/** All that one run of the pipeline is asked to write. */
export interface BuildJob extends Plan, Pick<History, 'record' | 'standIns' | 'isRepeat'> {
  /** The versions before this one come from archives. */
  readonly firstNew: number;
  readonly lineage: Lineage;
  readonly settings: Settings;
  readonly reading?: ReadOptions;
  /** The input files, which the output must not overwrite. */
  readonly inputs: Iterable<string>;
  /** The expected digests of the versions that come from archives. */
  readonly digests?: Int32Array;
  /** The path of the archive, if only its second tier is to be written anew. */
  readonly quickOn?: string | undefined;
  /** How the new versions were found. */
  readonly layout?: string;
  readonly startsAuthors?: boolean;
  /** Set if the versions are only compared. One may then be empty, or replace the other, without a warning. */
  readonly isComparison?: boolean;
  /** What to report if the job turns out to add nothing. */
  readonly unchanged?: BuildOutcome;
}
