/**
 * A sorted run is what a worker spills when its tables are full, and when it is done: its terms in byte
 * order, and its events in the order of their triples, with each term named by its rank.
 *
 * An event is six integers: subject, predicate, object, graph, version, detail. The default graph
 * is -1. If the version is given whole, the triple holds from that version to the version `detail`. If it
 * is given as changes, `detail` is 2 × the change's position in the version, plus 1 for an addition.
 *
 * A term is front-coded: the length of the prefix that it shares with the term before, the length of the
 * rest, and then the bytes of the rest.
 */

import { NONE } from '../../../layers/dictionary/layout.js';
import { ByteList, type ByteViews } from '../../../succinct/buffers/byte-list.js';
import { EVENT_INTS } from '../scan/protocol.js';
import { type Extent, SpoolReader, type SpoolWriter } from './spool.js';

export { EVENT_INTS };

export const MAX_CHANGES = 2 ** 30;

export function changeDetail(place: number, adds: boolean): number {
  return 2 * place + (adds ? 1 : 0);
}

export interface RunTerms {
  readonly termCount: number;
  readonly terms: Extent;
}

export interface SortedRun extends RunTerms {
  readonly events: Extent;
}

/**
 * Writes the term at `start` of `source`. Its first `shared` bytes are the same as those of the term
 * before.
 */
export function writeTerm(
  spool: SpoolWriter,
  source: ByteViews,
  start: number,
  length: number,
  shared: number,
): void {
  spool.buffer.pushInt(shared);
  spool.buffer.pushInt(length - shared);
  spool.buffer.copy(source, start + shared, length - shared);
  spool.drain();
}

export class TermCursor extends SpoolReader {
  readonly term = new ByteList();

  next(): boolean {
    if (!this.need(8)) return false;
    this.term.length = this.int();
    const own = this.int();
    this.need(own);
    this.term.copy(this.views, this.at, own);
    this.at += own;
    return true;
  }
}

/** A merge holds one buffer per run, so the buffers get smaller as the number of runs grows. */
export function mergeBufferBytes(runs: number): number {
  return Math.max(1 << 12, Math.min(1 << 18, Math.floor(2 ** 24 / runs)));
}

/** `defaultGraph` is the value that stands for the default graph before the renaming. */
export function renameTerms(events: Int32Array, names: Int32Array, defaultGraph = NONE): void {
  for (let at = 0; at < events.length; at += EVENT_INTS) {
    events[at] = names[events[at]];
    events[at + 1] = names[events[at + 1]];
    events[at + 2] = names[events[at + 2]];
    events[at + 3] = events[at + 3] === defaultGraph ? NONE : names[events[at + 3]];
  }
}
