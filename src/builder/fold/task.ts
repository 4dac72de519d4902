/** Merges the runs' events into the distinct triples, each with the number of its history. */

import { Heap } from 'mnemonist';
import { NONE } from '../../../layers/dictionary/layout.js';
import { ListInterner } from '../../../succinct/buffers/list-interner.js';
import { MAX_INT } from '../../../succinct/buffers/words.js';
import { VrdfError } from '../../common/errors.js';
import { formatBytes, formatCount } from '../../common/units.js';
import { ChangeCounter } from '../../format/change-counter.js';
import type { Lineage } from '../../format/lineage.js';
import { EVENT_INTS, mergeBufferBytes } from '../spool/run.js';
import {
  type Extent,
  SpoolReader,
  type SpoolWriter,
  withOpenSpools,
  withSpool,
} from '../spool/spool.js';
import {
  AS_GRAPH,
  AS_OBJECT,
  AS_PREDICATE,
  AS_SUBJECT,
  bytesPerTriple,
  type Folded,
  saveHistories,
} from './folded.js';
import { HistoryFolder } from './history-folder.js';

export interface FoldJob {
  readonly events: readonly Extent[];
  readonly termCount: number;
  readonly complete: Uint8Array;
  readonly parents: Lineage['parents'];
  readonly memory: number;
  readonly paths: { readonly triples: string; readonly histories: string; readonly roles: string };
}

class EventCursor extends SpoolReader {
  subject = 0;
  predicate = 0;
  object = 0;
  graph = 0;

  /** Reads a triple; its version and its detail are the next two integers. */
  next(): boolean {
    if (!this.need(4 * EVENT_INTS)) return false;
    this.subject = this.int();
    this.predicate = this.int();
    this.object = this.int();
    this.graph = this.int();
    return true;
  }
}

function compareEvents(a: EventCursor, b: EventCursor): number {
  return (
    a.subject - b.subject || a.predicate - b.predicate || a.object - b.object || a.graph - b.graph
  );
}

export function fold(job: FoldJob): Folded {
  const folder = new HistoryFolder(job.complete, job.parents);
  const histories = new ListInterner();
  const roles = new Uint8Array(job.termCount);
  const fittingWith = (graphs: boolean): number =>
    Math.min(MAX_INT - 1, Math.floor(job.memory / bytesPerTriple(graphs)));
  let fitting = fittingWith(false);
  let hasGraphs = false;
  let count = 0;
  let tripleCount = 0;
  const last = Int32Array.of(NONE, NONE, NONE);
  const triples = withSpool(job.paths.triples, (spool) => {
    forEachTriple(job.events, folder, (subject, predicate, object, graph) => {
      folder.fold();
      if (folder.turns.length === 0) return;
      if (graph !== NONE && !hasGraphs) [hasGraphs, fitting] = [true, fittingWith(true)];
      // Once the triples no longer fit, only count them, so that the error can give their number.
      if (++count > fitting) return;
      roles[subject] |= AS_SUBJECT;
      roles[predicate] |= AS_PREDICATE;
      roles[object] |= AS_OBJECT;
      if (graph !== NONE) roles[graph] |= AS_GRAPH;
      if (object !== last[2] || predicate !== last[1] || subject !== last[0]) tripleCount++;
      last[0] = subject;
      last[1] = predicate;
      last[2] = object;
      const history = histories.intern(folder.turns.items, 0, folder.turns.length);
      writeFolded(spool, subject, predicate, object, graph, history);
    });
    return spool.endExtent();
  });
  if (count > fitting) throw tooManyTriples(count, count * bytesPerTriple(hasGraphs), job.memory);
  saveHistories(job.paths.histories, histories.view());
  return {
    count,
    tripleCount,
    hasGraphs,
    termCount: job.termCount,
    triples,
    historiesPath: job.paths.histories,
    roles: withSpool(job.paths.roles, (spool) => spool.save((out) => out.raw(roles))),
    ...countChanges(histories, job),
    idleAdditions: folder.idleAdditions,
    idleDeletions: folder.idleDeletions,
  };
}

/** Visits each triple after all its events have been added to `folder`. */
export function forEachTriple(
  events: readonly Extent[],
  folder: HistoryFolder,
  visit: (subject: number, predicate: number, object: number, graph: number) => void,
): void {
  withOpenSpools((files) => {
    const heap = new Heap<EventCursor>(compareEvents);
    for (const extent of events) {
      const cursor = new EventCursor(files, extent, mergeBufferBytes(events.length));
      if (cursor.next()) heap.push(cursor);
    }
    // The smallest cursor stays outside the heap, as it often has the next event too.
    for (let cursor = heap.pop(); cursor; ) {
      const { subject, predicate, object, graph } = cursor;
      do {
        folder.add(cursor.int(), cursor.int());
        if (!cursor.next()) cursor = heap.pop();
        else if (heap.size > 0 && compareEvents(cursor, heap.peek() as EventCursor) > 0) {
          cursor = heap.replace(cursor);
        }
      } while (
        cursor?.object === object &&
        cursor.predicate === predicate &&
        cursor.subject === subject &&
        cursor.graph === graph
      );
      visit(subject, predicate, object, graph);
    }
  });
}

function writeFolded(
  spool: SpoolWriter,
  subject: number,
  predicate: number,
  object: number,
  graph: number,
  history: number,
): void {
  const { buffer } = spool;
  buffer.pushInt(subject);
  buffer.pushInt(predicate);
  buffer.pushInt(object);
  buffer.pushInt(graph);
  buffer.pushInt(history);
  spool.drain();
}

function countChanges(
  histories: ListInterner,
  { complete, parents }: FoldJob,
): Pick<Folded, 'added' | 'removed'> {
  const counter = new ChangeCounter(complete.length, parents);
  const { items, starts } = histories.view();
  for (let history = 0; history < histories.size; history++) {
    counter.add(items, starts[history], starts[history + 1], histories.uses.items[history]);
  }
  return { added: counter.added, removed: counter.removed };
}

function tooManyTriples(count: number, bytes: number, memory: number): VrdfError {
  const cause =
    count >= MAX_INT
      ? `an archive holds fewer than ${formatCount(MAX_INT)}. Split the history.`
      : `encoding them needs ${formatBytes(bytes)} of memory, and the budget leaves ${formatBytes(memory)}. Raise --memory.`;
  return new VrdfError('LIMIT', `the history has ${formatCount(count)} distinct triples: ${cause}`);
}
