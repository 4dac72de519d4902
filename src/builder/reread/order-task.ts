/** Rewrites the events of an archive to use the ranks of their terms, and sorts each batch in place. */

import { PLACES } from '../../../layers/dictionary/dictionary.js';
import { MAX_INT } from '../../../succinct/buffers/words.js';
import { gather } from '../../../succinct/sorting/counting-sort.js';
import { orderOfRows } from '../../../succinct/sorting/radix-sort.js';
import { withFile, writeFully } from '../../format/node-file.js';
import { EVENT_INTS, renameTerms } from '../spool/run.js';
import { bytesOf, type Extent, readExtent } from '../spool/spool.js';

export interface OrderJob {
  readonly batches: readonly Extent[];
  /**
   * `ownRanks` maps the archive's keys to ranks among its own terms, and `ranks` maps those to ranks among
   * all terms.
   */
  readonly ownRanks: Extent;
  readonly ranks: Extent;
}

function compareEvents(events: Int32Array, a: number, b: number): number {
  return (
    events[a] - events[b] ||
    events[a + 1] - events[b + 1] ||
    events[a + 2] - events[b + 2] ||
    events[a + 3] - events[b + 3]
  );
}

/**
 * Events are usually out of order in only one way: among the objects of one subject and predicate, those
 * that are also subjects come first. This merges the two lists. Returns false if the events are out of
 * order in any other way.
 */
function mergeObjects(events: Int32Array, out: Int32Array): boolean {
  for (let start = 0, end = 0; start < events.length; start = end) {
    let middle = start;
    for (
      end += EVENT_INTS;
      end < events.length && events[end] === events[start] && events[end + 1] === events[start + 1];
      end += EVENT_INTS
    ) {
      if (events[end + 2] < events[end + 2 - EVENT_INTS]) middle = end;
    }
    for (let at = start, a = start, b = middle; at < end; at += EVENT_INTS) {
      const takesFirst = b === end || (a < middle && events[a + 2] < events[b + 2]);
      const from = takesFirst ? a : b;
      if (takesFirst) a += EVENT_INTS;
      else b += EVENT_INTS;
      for (let word = 0; word < EVENT_INTS; word++) out[at + word] = events[from + word];
      if (at > 0 && compareEvents(out, at - EVENT_INTS, at) > 0) return false;
    }
  }
  return true;
}

function sortEvents(events: Int32Array, out: Int32Array): void {
  const columns = PLACES.map((place) => {
    const column = new Int32Array(events.length / EVENT_INTS);
    for (let row = 0; row < column.length; row++) column[row] = events[row * EVENT_INTS + place];
    return column;
  });
  const order = orderOfRows(columns) as Int32Array;
  for (let row = 0; row < order.length; row++) {
    for (let word = 0; word < EVENT_INTS; word++) {
      out[row * EVENT_INTS + word] = events[order[row] * EVENT_INTS + word];
    }
  }
}

/** Returns the stretches that are in order, which are few unless the layer is k²-triples. */
export function orderEvents({ batches, ownRanks, ranks }: OrderJob): Extent[] {
  const names = new Int32Array(readExtent(ownRanks).buffer);
  gather(new Int32Array(readExtent(ranks).buffer), names, names);
  const stretches: Extent[] = [];
  let lastSubject = MAX_INT;
  for (const batch of batches) {
    const events = new Int32Array(readExtent(batch).buffer);
    const ordered = new Int32Array(events.length);
    renameTerms(events, names);
    if (!mergeObjects(events, ordered)) sortEvents(events, ordered);
    withFile(batch.path, 'r+', (fd) => writeFully(fd, bytesOf(ordered), batch.start));
    const { start } = ordered[0] > lastSubject ? (stretches.pop() as Extent) : batch;
    stretches.push({ ...batch, start });
    lastSubject = ordered[ordered.length - EVENT_INTS];
  }
  return stretches;
}
