/**
 * An existing archive as an input, for `append` and `merge`. Its triples enter the build like any
 * others.
 */

import { Block } from '../../../layers/block.js';
import { GRAPH } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { EVERY_TRIPLE, TurnLists } from '../../../layers/ver/ver-layer.js';
import { check } from '../../../succinct/buffers/bytes.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import { readContainer } from '../../format/node-file.js';
import type { Piece } from '../../input/plan.js';
import { ALL_TRIPLES } from '../../query/id-pattern.js';
import { Selection } from '../../query/selection.js';
import { Store } from '../../query/store.js';
import type { Collector } from './collector.js';

class ArchiveCopier {
  /** By dictionary key, the term's spelling in the kernel, or 0. A spill makes them all stale. */
  private readonly spellings: Int32Array;
  private run: number;

  constructor(
    private readonly store: Store,
    private readonly collector: Collector,
  ) {
    this.spellings = new Int32Array(store.dictionary.size);
    this.run = collector.runs.length;
  }

  /** By their keys; the default graph is NONE. */
  copy(subject: number, predicate: number, object: number, graph: number, events: IntList): void {
    const { collector } = this;
    const target = { holds: false, events: events.items, length: events.length };
    collector.makeRoom(
      this.bytesDue(subject) +
        this.bytesDue(predicate) +
        this.bytesDue(object) +
        (graph === NONE ? 0 : this.bytesDue(graph)),
      target,
    );
    if (this.run !== collector.runs.length) {
      this.spellings.fill(0);
      this.run = collector.runs.length;
      this.copy(subject, predicate, object, graph, events);
    } else {
      collector.record(
        this.spellingOf(subject),
        this.spellingOf(predicate),
        this.spellingOf(object),
        graph === NONE ? 0 : this.spellingOf(graph),
        target,
      );
    }
  }

  private bytesDue(key: number): number {
    if (this.spellings[key] > 0) return 0;
    const { terms } = this.store.dictionary;
    terms.load(key);
    check(terms.end > terms.start, 'a term is empty');
    return terms.end - terms.start;
  }

  private spellingOf(key: number): number {
    if (this.spellings[key] === 0) {
      const { terms } = this.store.dictionary;
      terms.load(key);
      this.spellings[key] = this.collector.internBytes(
        terms.text.bytes.subarray(terms.start, terms.end),
      );
    }
    return this.spellings[key];
  }
}

export function readArchive(
  { document, versions: [first, last] }: Piece,
  collector: Collector,
  onProgress: (bytes: number) => void,
): void {
  const store = new Store(readContainer(document.origin.path));
  const { dictionary } = store;
  const copier = new ArchiveCopier(store, collector);
  const [block, lists, events] = [new Block(), new TurnLists(), new IntList()];
  store.guard(() => {
    for (const all = new Selection(store, ALL_TRIPLES, EVERY_TRIPLE); all.next(block); ) {
      store.ver.readTurns(block, lists);
      const [turns, starts] = [lists.turns.items, lists.starts.items];
      for (let row = 0; row < block.length; row++) {
        events.length = 0;
        for (let i = starts[row]; i < starts[row + 1]; i += 2) {
          const end = i + 1 < starts[row + 1] ? first + turns[i + 1] - 1 : last;
          check(first + turns[i] <= end && end <= last, 'a history is out of order');
          events.push(first + turns[i]);
          events.push(end);
        }
        copier.copy(
          block.subjects[row],
          dictionary.predicateKey(block.predicates[row]),
          dictionary.objectKey(block.objects[row]),
          store.keyOf(GRAPH, block.graphs[row]),
          events,
        );
      }
      onProgress((document.size * block.length) / store.versions.triples);
    }
  });
}
