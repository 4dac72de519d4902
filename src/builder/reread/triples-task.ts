/**
 * Writes the triples of an existing archive as events, which refer to terms by key until all terms are
 * ranked.
 */

import { Block } from '../../../layers/block.js';
import { GRAPH } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { DEFAULT_GRAPH } from '../../../layers/graph/graph-layer.js';
import { EVERY_TRIPLE, TurnLists } from '../../../layers/ver/ver-layer.js';
import { check } from '../../../succinct/buffers/bytes.js';
import { readContainer } from '../../format/node-file.js';
import type { Piece } from '../../input/plan.js';
import { ALL_TRIPLES } from '../../query/id-pattern.js';
import { Selection } from '../../query/selection.js';
import { Store } from '../../query/store.js';
import { type Extent, type SpoolWriter, withSpool } from '../spool/spool.js';

/** Events are sorted in batches of about this size. A batch always ends at the end of a subject. */
const BATCH_EVENTS = 1 << 16;

export interface RereadJob {
  readonly piece: Piece;
  readonly spoolPath: string;
}

/** Only the sections that a task needs are read. */
export function withArchive<Result>(
  { piece, spoolPath }: RereadJob,
  use: (store: Store, spool: SpoolWriter) => Result,
): Result {
  const store = new Store(readContainer(piece.document.origin.path, 0));
  try {
    return store.guard(() => withSpool(spoolPath, (spool) => use(store, spool)));
  } finally {
    store.close();
  }
}

/** Returns the batches. */
export function rereadTriples(job: RereadJob & { progress: Float64Array }): Extent[] {
  const {
    document,
    versions: [first, last],
  } = job.piece;
  return withArchive(job, (store, spool) => {
    const { dictionary } = store;
    const { buffer } = spool;
    const [block, lists] = [new Block(), new TurnLists()];
    const batches: Extent[] = [];
    let [count, previous] = [0, NONE];
    store.rdf.unpack?.();
    for (
      const all = new Selection(store, ALL_TRIPLES, EVERY_TRIPLE);
      all.next(block);
      spool.drain()
    ) {
      store.ver.readTurns(block, lists);
      const [turns, starts] = [lists.turns.items, lists.starts.items];
      for (let row = 0; row < block.length; row++) {
        const subject = dictionary.subjectKey(block.subjects[row]);
        const predicate = dictionary.predicateKey(block.predicates[row]);
        const object = dictionary.objectKey(block.objects[row]);
        const graph =
          block.graphs[row] === DEFAULT_GRAPH ? NONE : store.keyOf(GRAPH, block.graphs[row]);
        check(
          (subject | predicate | object) >= 0 &&
            Math.max(subject, predicate, object, graph) < dictionary.size,
          'a triple names an unknown term',
        );
        if (count >= BATCH_EVENTS && subject !== previous) {
          batches.push(spool.endExtent());
          count = 0;
        }
        previous = subject;
        for (let i = starts[row]; i < starts[row + 1]; i += 2, count++) {
          const end = i + 1 < starts[row + 1] ? first + turns[i + 1] - 1 : last;
          check(first + turns[i] <= end && end <= last, 'a history is out of order');
          buffer.pushInt(subject);
          buffer.pushInt(predicate);
          buffer.pushInt(object);
          buffer.pushInt(graph);
          buffer.pushInt(first + turns[i]);
          buffer.pushInt(end);
        }
      }
      job.progress[0] += (document.size * block.length) / store.versions.triples;
    }
    return count > 0 ? [...batches, spool.endExtent()] : batches;
  });
}
