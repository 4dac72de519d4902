/** Sorts what the kernel has gathered, and writes it as a run. */

import { NONE } from '../../../layers/dictionary/layout.js';
import { commonPrefix } from '../../../succinct/buffers/byte-list.js';
import { sortByKeys } from '../../../succinct/sorting/keyed-sort.js';
import { EVENT_INTS, renameTerms, type SortedRun, writeTerm } from '../spool/run.js';
import type { SpoolWriter } from '../spool/spool.js';
import type { ScanKernel } from './kernel-host.js';
import { ENTRY_INTS } from './protocol.js';

export function spillRun(kernel: ScanKernel, spool: SpoolWriter): SortedRun {
  const { calls, scratch } = kernel;
  calls.closeRanges();
  const spellings = calls.spellingCount.value + 1;
  const entries = kernel.ints(calls.spellingEntries.value, spellings * ENTRY_INTS);
  const sorted = kernel.ints(scratch, calls.sortSpellings(scratch));
  writeTerms(kernel, entries, sorted, spool);
  const terms = spool.endExtent();

  const ranks = kernel.ints(scratch + 4 * spellings, spellings);
  rankSpellings(entries, sorted, ranks);
  const eventCount = calls.eventCount.value;
  const events = kernel.ints(calls.events.value, eventCount * EVENT_INTS);
  renameTerms(events, ranks, 0);

  const groupEnds = kernel.ints(scratch, sorted.length + 1);
  const order = kernel.ints(scratch + 4 * spellings, eventCount);
  groupBySubject(events, groupEnds, order);
  const keys = new Float64Array(
    kernel.bytes.buffer,
    8 * Math.ceil((scratch + 4 * (spellings + eventCount)) / 8),
    eventCount,
  );
  writeEvents(events, groupEnds, order, keys, spool);
  calls.clear();
  return { termCount: sorted.length, terms, events: spool.endExtent() };
}

function writeTerms(
  kernel: ScanKernel,
  entries: Int32Array,
  sorted: Int32Array,
  spool: SpoolWriter,
): void {
  let previous = 0;
  let previousLength = 0;
  for (let rank = 0; rank < sorted.length; rank++) {
    const start = entries[sorted[rank] * ENTRY_INTS];
    const length = entries[sorted[rank] * ENTRY_INTS + 1];
    const limit = Math.min(length, previousLength);
    writeTerm(
      spool,
      kernel,
      start,
      length,
      commonPrefix(kernel.data, start, kernel.data, previous, limit),
    );
    previous = start;
    previousLength = length;
  }
}

function rankSpellings(entries: Int32Array, sorted: Int32Array, ranks: Int32Array): void {
  for (let rank = 0; rank < sorted.length; rank++) ranks[sorted[rank]] = rank;
  for (let spelling = 1; spelling < ranks.length; spelling++) {
    ranks[spelling] = ranks[entries[spelling * ENTRY_INTS + 2]];
  }
}

/**
 * Groups the events by subject, with a counting sort. `order` receives the offsets of the events, and
 * `groupEnds` the end of each subject's group in `order`.
 */
function groupBySubject(events: Int32Array, groupEnds: Int32Array, order: Int32Array): void {
  groupEnds.fill(0);
  for (let at = 0; at < events.length; at += EVENT_INTS) groupEnds[events[at] + 1]++;
  for (let term = 1; term < groupEnds.length; term++) groupEnds[term] += groupEnds[term - 1];
  for (let at = 0; at < events.length; at += EVENT_INTS) order[groupEnds[events[at]]++] = at;
}

/** A run has fewer terms than this. */
const RANKS = 2 ** 26;

/**
 * Sorts each subject's events just before it writes them, while they are in the processor's cache.
 */
function writeEvents(
  events: Int32Array,
  groupEnds: Int32Array,
  order: Int32Array,
  keys: Float64Array,
  spool: SpoolWriter,
): void {
  const { buffer } = spool;
  for (let subject = 0, start = 0; start < order.length; start = groupEnds[subject++]) {
    const group = groupEnds[subject] - start;
    if (group === 0) continue;
    let graphs = NONE;
    for (let i = start; i < start + group; i++) {
      graphs &= events[order[i] + 3];
      keys[i - start] = events[order[i] + 1] * RANKS + events[order[i] + 2];
    }
    // The groups before this one are written, so their part of `order` is free.
    for (let i = 0; i < group; i++) order[i] = order[start + i];
    sortByKeys(keys, order, 0, group);
    if (graphs !== NONE) sortByGraph(events, keys, order, group);
    for (let i = 0; i < group; i++) {
      for (let word = 0; word < EVENT_INTS; word++) buffer.pushInt(events[order[i] + word]);
      spool.drain();
    }
  }
}

/** Sorts each stretch of equal keys, which is one triple's events, by their graphs. */
function sortByGraph(
  events: Int32Array,
  keys: Float64Array,
  order: Int32Array,
  count: number,
): void {
  for (let start = 0, end = 0; start < count; start = end) {
    while (end < count && keys[end] === keys[start]) end++;
    if (end - start === 1) continue;
    for (let i = start; i < end; i++) keys[i] = events[order[i] + 3];
    sortByKeys(keys, order, start, end);
  }
}
