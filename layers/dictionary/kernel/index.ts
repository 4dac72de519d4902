/**
 * The dictionary's reader, in AssemblyScript. Its memory is only a cache of the archive's bytes, of
 * bounded size, so it serves an archive of any size. Whatever those bytes are, it writes only within
 * its regions, and ends.
 */
export { allocate, openBuckets, prepareGroups, termAt } from './buckets';
export { openEntries } from './entries';
export { openPhrases, spellPhrases } from './phrases';
export { writeRows } from './rows';
export { find, isTermAt } from './search';
export { spellValues } from './values';
