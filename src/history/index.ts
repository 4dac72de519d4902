/** `vrdf/history`: the ways to read a history that people use. In Node, `vrdf` exports them too. */
export {
  type Described,
  type DiffOptions,
  describeDiff,
  type PropertyChange,
  type SubjectChange,
} from './changes.js';
export { type LogEntry, type LogOptions, log } from './log.js';
export { type SearchHit, type SearchOptions, type SearchResult, search } from './search.js';
export {
  type Containment,
  type DiffStat,
  diffStat,
  findVersions,
  type Summary,
  type SummaryOptions,
  summary,
  type TermCount,
} from './summary.js';
