import { Block } from '../../../layers/block.js';
import { GRAPH, PLACES } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { DEFAULT_GRAPH } from '../../../layers/graph/graph-layer.js';
import { EVERY_TRIPLE, TurnLists } from '../../../layers/ver/ver-layer.js';
import { ByteList, commonPrefix, compareTerm } from '../../../succinct/buffers/byte-list.js';
import { check } from '../../../succinct/buffers/bytes.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import { orderOfRows } from '../../../succinct/sorting/radix-sort.js';
import { readContainer } from '../../format/node-file.js';
import type { Piece } from '../../input/plan.js';
import { ALL_TRIPLES } from '../../query/id-pattern.js';
import { Selection } from '../../query/selection.js';
import { Store } from '../../query/store.js';
import { type Run, writeTerm } from '../spool/run.js';
import type { Extent, SpoolWriter } from '../spool/spool.js';

/**
 * An existing archive as a run, for `append`, `merge` and `compact`. Its sections of terms are in order, and
 * need only be merged. So are its triples, but for the places where two sections take turns.
 */

/** Triples are put in order so many at a time, and then to the end of their subject. */
const BATCH_ROWS = 1 << 16;

interface Cursor {
  readonly term: ByteList;
  readonly end: number;
  readonly keyAt: (place: number) => number;
  place: number;
}

/** Writes each term once, and returns the rank of each key and the number of ranks. */
function writeTerms(
  { firstDictionary, dictionary, tier }: Store,
  spool: SpoolWriter,
): [Int32Array, number] {
  const { sectionKeys, size } = firstDictionary;
  const { terms } = dictionary;
  const ranks = new Int32Array(dictionary.size);
  const advance = (cursor: Cursor): boolean => {
    if (++cursor.place >= cursor.end) return false;
    terms.load(cursor.keyAt(cursor.place));
    cursor.term.length = 0;
    cursor.term.copy(terms.text, terms.start, terms.end - terms.start);
    return true;
  };
  const compare = ({ term }: Cursor, other: Cursor): number =>
    compareTerm(term, 0, term.length, other.term);
  const cursors = [
    ...sectionKeys.slice(1).map((end, section) => ({
      end,
      place: sectionKeys[section] - 1,
      keyAt: (key: number) => key,
    })),
    {
      end: tier?.terms.length ?? 0,
      place: -1,
      keyAt: (rank: number) => size + (tier?.terms.order.get(rank) ?? 0),
    },
  ]
    .map((cursor) => ({ ...cursor, term: new ByteList() }))
    .filter(advance)
    .sort(compare);
  const last = new ByteList();
  let count = 0;
  while (cursors.length > 0) {
    const cursor = cursors[0];
    const { term } = cursor;
    const shared = commonPrefix(term.data, 0, last.data, 0, Math.min(term.length, last.length));
    if (shared < term.length) {
      check(
        shared === last.length || term.bytes[shared] > last.bytes[shared],
        'its terms are out of order',
      );
      writeTerm(spool, term, 0, term.length, shared);
      last.length = shared;
      last.copy(term, shared, term.length - shared);
      count++;
    } else check(shared === last.length && shared > 0, 'its terms are out of order');
    ranks[cursor.keyAt(cursor.place)] = count - 1;
    if (!advance(cursor)) cursors.shift();
    else {
      for (let i = 1; i < cursors.length && compare(cursors[i], cursor) < 0; i++) {
        cursors[i - 1] = cursors[i];
        cursors[i] = cursor;
      }
    }
  }
  return [ranks, count];
}

/** Writes triples as events, and starts another extent wherever they do not go on in order. */
class EventWriter {
  readonly extents: Extent[] = [];
  /** By place, the ranks of the rows that wait; and their turns. */
  private readonly columns = PLACES.map(() => new IntList());
  private readonly turns = new IntList();
  private readonly starts = new IntList();
  private readonly lists = new TurnLists();
  private lastSubject = NONE;

  constructor(
    private readonly store: Store,
    private readonly ranks: Int32Array,
    private readonly versions: readonly number[],
    private readonly spool: SpoolWriter,
  ) {}

  add(block: Block): void {
    const { store, ranks, lists, turns, starts } = this;
    const { dictionary } = store;
    const [subjects, predicates, objects, graphs] = this.columns;
    store.ver.readTurns(block, lists);
    for (let row = 0; row < block.length; row++) {
      const subject = ranks[dictionary.subjectKey(block.subjects[row])];
      const predicate = ranks[dictionary.predicateKey(block.predicates[row])];
      const object = ranks[dictionary.objectKey(block.objects[row])];
      const graph =
        block.graphs[row] === DEFAULT_GRAPH ? NONE : ranks[store.keyOf(GRAPH, block.graphs[row])];
      check(subject + predicate + object + graph >= NONE, 'a triple names an unknown term');
      if (subjects.length >= BATCH_ROWS && subject !== subjects.items[subjects.length - 1]) {
        this.flush();
      }
      subjects.push(subject);
      predicates.push(predicate);
      objects.push(object);
      graphs.push(graph);
      starts.push(turns.length);
      for (let i = lists.starts.items[row]; i < lists.starts.items[row + 1]; i++) {
        turns.push(lists.turns.items[i]);
      }
    }
  }

  finish(): Extent[] {
    this.flush();
    return [...this.extents, this.spool.endExtent()];
  }

  private flush(): void {
    const { spool, versions } = this;
    const { buffer } = spool;
    const columns = this.columns.map((column) => column.view());
    const [subjects, predicates, objects, graphs] = columns;
    const order = orderOfTriples(columns);
    this.starts.push(this.turns.length);
    const [turns, starts] = [this.turns.items, this.starts.items];
    if (subjects[order[0]] <= this.lastSubject) this.extents.push(spool.endExtent());
    for (let at = 0; at < order.length; at++) {
      const row = order[at];
      for (let i = starts[row]; i < starts[row + 1]; i += 2) {
        const end = i + 1 < starts[row + 1] ? versions[0] + turns[i + 1] - 1 : versions[1];
        check(versions[0] + turns[i] <= end && end <= versions[1], 'a history is out of order');
        buffer.pushInt(subjects[row]);
        buffer.pushInt(predicates[row]);
        buffer.pushInt(objects[row]);
        buffer.pushInt(graphs[row]);
        buffer.pushInt(versions[0] + turns[i]);
        buffer.pushInt(end);
      }
      spool.drain();
    }
    this.lastSubject = subjects[order[order.length - 1]];
    for (const list of [...this.columns, this.turns, this.starts]) list.length = 0;
  }
}

/**
 * Rows mostly differ from the order of their ranks in one way: among the objects of a subject and a predicate,
 * those that are subjects too come first. Such two lists are merged. Any other disorder takes a radix sort.
 */
function orderOfTriples(columns: readonly Int32Array[]): Int32Array {
  const [subjects, predicates, objects, graphs] = columns;
  const { length } = subjects;
  const order = new Int32Array(length);
  const compare = (a: number, b: number): number =>
    subjects[a] - subjects[b] ||
    predicates[a] - predicates[b] ||
    objects[a] - objects[b] ||
    graphs[a] - graphs[b];
  for (let start = 0, end = 0; start < length; start = end) {
    let middle = start;
    for (
      end++;
      end < length && subjects[end] === subjects[start] && predicates[end] === predicates[start];
      end++
    ) {
      if (objects[end] < objects[end - 1]) middle = end;
    }
    for (let at = start, a = start, b = middle; at < end; at++) {
      order[at] = b === end || (a < middle && objects[a] < objects[b]) ? a++ : b++;
      if (at > 0 && compare(order[at - 1], order[at]) > 0) {
        return orderOfRows(columns) as Int32Array;
      }
    }
  }
  return order;
}

export function readArchive(
  { document, versions }: Piece,
  spool: SpoolWriter,
  onProgress: (bytes: number) => void,
): Run {
  const store = Store.prepared(readContainer(document.origin.path));
  return store.guard(() => {
    const [ranks, termCount] = writeTerms(store, spool);
    const terms = spool.endExtent();
    store.rdf.unpack?.();
    const writer = new EventWriter(store, ranks, versions, spool);
    const block = new Block();
    for (const all = new Selection(store, ALL_TRIPLES, EVERY_TRIPLE); all.next(block); ) {
      writer.add(block);
      onProgress((document.size * block.length) / store.versions.triples);
    }
    return { termCount, terms, events: writer.finish() };
  });
}
