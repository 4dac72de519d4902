/** Sorts what the kernel has gathered, and writes it as a run. */
import { commonPrefix } from '../../../succinct/byte-list.js';
import { EVENT_INTS, type Run, writeTerm } from '../run.js';
import { bytesOf, type SpoolWriter } from '../spool.js';
import { ENTRY_INTS, type Kernel } from './kernel.js';

export function spillRun(kernel: Kernel, spool: SpoolWriter): Run {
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
  renameTerms(events, ranks);

  const counts = kernel.ints(scratch, sorted.length + 1);
  const first = kernel.ints(scratch + 4 * spellings, eventCount);
  const second = kernel.ints(scratch + 4 * (spellings + eventCount), eventCount);
  sortByColumn(events, 2, counts, undefined, first);
  sortByColumn(events, 1, counts, first, second);
  sortByColumn(events, 0, counts, second, first);
  writeEvents(events, first, spool);
  calls.clear();
  return { termCount: sorted.length, terms, events: spool.endExtent() };
}

function writeTerms(
  kernel: Kernel,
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

export function renameTerms(events: Int32Array, names: Int32Array): void {
  for (let at = 0; at < events.length; at += EVENT_INTS) {
    events[at] = names[events[at]];
    events[at + 1] = names[events[at + 1]];
    events[at + 2] = names[events[at + 2]];
  }
}

/** One pass of a radix sort. An order lists where the events start; without one, as they lie. */
function sortByColumn(
  events: Int32Array,
  column: number,
  counts: Int32Array,
  order: Int32Array | undefined,
  sorted: Int32Array,
): void {
  counts.fill(0);
  for (let at = column; at < events.length; at += EVENT_INTS) counts[events[at] + 1]++;
  for (let term = 1; term < counts.length; term++) counts[term] += counts[term - 1];
  for (let i = 0; i < sorted.length; i++) {
    const event = order === undefined ? i * EVENT_INTS : order[i];
    sorted[counts[events[event + column]]++] = event;
  }
}

function writeEvents(events: Int32Array, order: Int32Array, spool: SpoolWriter): void {
  const batch = new Int32Array(EVENT_INTS << 14);
  for (let next = 0; next < order.length; ) {
    let filled = 0;
    for (; filled < batch.length && next < order.length; next++) {
      const event = order[next];
      for (let i = 0; i < EVENT_INTS; i++) batch[filled++] = events[event + i];
    }
    spool.write(bytesOf(batch.subarray(0, filled)));
  }
}
