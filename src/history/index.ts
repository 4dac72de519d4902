/** `vrdf/history`: the ways to read a history that people use. In Node, `vrdf` exports them too. */

export { type BlameEntry, type BlameOptions, blame } from './blame.js';
export { type BranchInfo, type BranchOptions, listBranches } from './branches.js';
export type {
  ChangeKind,
  Changes,
  Described,
  HidingRule,
  LabelledTerm,
  Move,
  Phrase,
  Property,
  PropertyChange,
  SubjectChange,
} from './changes/types.js';
export { type DiffOptions, describeChanges, describeDiff } from './diff.js';
export { type DiffStat, diffStat } from './diff-stat.js';
export { type LogEntry, type LogOptions, log } from './log.js';
export { type SearchHit, type SearchOptions, type SearchResult, search } from './search.js';
export {
  type Containment,
  findVersions,
  type Summary,
  type SummaryOptions,
  summary,
  type TermCount,
} from './summary.js';
