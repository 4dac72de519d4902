/**
 * Folds the events of new versions into an archive's second tier. Unless a new version is a dump or is on
 * another branch, it reads only the triples that the events touch.
 */

import { Block } from '../../../layers/block.js';
import {
  GRAPH,
  OBJECT,
  PLACES,
  type Place,
  PREDICATE,
  SUBJECT,
} from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { decodeUtf8 } from '../../../layers/dictionary/text-memory.js';
import { DEFAULT_GRAPH } from '../../../layers/graph/graph-layer.js';
import { TierDraft } from '../../../layers/tier/write.js';
import { atVersion, EVERY_TRIPLE, TurnLists } from '../../../layers/ver/ver-layer.js';
import type { ByteList } from '../../../succinct/buffers/byte-list.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import { ChangeCounter } from '../../format/change-counter.js';
import { Digester } from '../../format/digests.js';
import type { Lineage } from '../../format/lineage.js';
import { ALL_TRIPLES } from '../../query/id-pattern.js';
import { Selection } from '../../query/selection.js';
import type { Store } from '../../query/store.js';
import { HistoryFolder } from '../fold/history-folder.js';
import { forEachTriple } from '../fold/task.js';
import { TermCursor } from '../spool/run.js';
import { type Extent, withOpenSpools } from '../spool/spool.js';

/** The tier has outgrown its share, or would need a graph layer that the archive lacks. */
export class TierOutgrown extends Error {}

const UNKNOWN = -2;

export interface GrowthJob {
  readonly terms: Extent;
  readonly termCount: number;
  readonly events: readonly Extent[];
  /** See `wholeVersions`. */
  readonly complete: Uint8Array;
  readonly parents: Lineage['parents'];
  readonly maxTriples: number;
  readonly maxTermBytes: number;
}

export class TierGrower {
  readonly draft: TierDraft;
  readonly folder: HistoryFolder;
  readonly changes: ChangeCounter;
  /** The number of distinct triples in the whole archive. */
  triples: number;
  private readonly firstNew: number;
  /** Its terms are indexed by rank. Four spare entries follow, for the terms of the current triple. */
  private readonly digester: Digester;
  /** `ids[place][rank]` is an ID, NONE, or UNKNOWN if not yet looked up. `keys[rank]` is a key or NONE. */
  private readonly ids: readonly Int32Array[];
  private readonly keys: Int32Array;
  /** The ranks of the new triples, four to each. */
  private readonly newRanks = new IntList();
  /** A bit for each triple that an event has named, if the others may change too. */
  private readonly named: Uint8Array | undefined;
  /** Whether some new version does not follow the one stored before it. */
  private readonly hasFork: boolean;
  private readonly block = new Block();
  private readonly earlier = new TurnLists();
  private readonly hash = new Int32Array(2);

  constructor(
    private readonly store: Store,
    private readonly job: GrowthJob,
  ) {
    const { versions, tier } = store;
    const { complete, parents, termCount } = job;
    this.firstNew = versions.count;
    this.triples = versions.triples;
    this.draft = new TierDraft(
      tier?.first ?? { versions: versions.count, triples: versions.triples },
      tier,
    );
    this.folder = new HistoryFolder(complete, parents);
    this.changes = new ChangeCounter(complete.length, parents);
    this.digester = new Digester(termCount + PLACES.length, complete.length);
    this.ids = PLACES.map(() => new Int32Array(termCount).fill(UNKNOWN));
    this.keys = new Int32Array(termCount);
    this.hasFork = Object.keys(parents).some((version) => +version >= this.firstNew);
    const changesOthers = this.hasFork || complete.includes(1, this.firstNew);
    this.named = changesOthers ? new Uint8Array((versions.triples >> 3) + 1) : undefined;
  }

  /** Returns the digests of all versions. */
  grow(): Int32Array {
    const { store, digester, keys } = this;
    this.forEachTerm((rank, term) => {
      digester.setTerm(rank, term, 0, term.length);
      const text = decodeUtf8(term.view());
      keys[rank] = store.dictionary.findNode(text);
      if (keys[rank] === NONE && text[0] === '<') keys[rank] = store.find(PREDICATE, text);
    });
    forEachTriple(this.job.events, this.folder, this.takeTriple);
    if (this.named) this.takeUnnamed(this.named);
    this.addTriples();
    // Not all triples were counted, so the old versions keep the counts that they had.
    for (const { index, added, removed } of store.versions.rows) {
      this.changes.added[index] = added;
      this.changes.removed[index] = removed;
    }
    const [digests, old] = [digester.finish(), store.digests()];
    for (let i = 0; i < digests.length; i++) {
      digests[i] += old[i < old.length ? i : old.length - 2 + (i & 1)];
    }
    return digests;
  }

  private forEachTerm(visit: (rank: number, term: ByteList) => void): void {
    withOpenSpools((files) => {
      const cursor = new TermCursor(files, this.job.terms);
      for (let rank = 0; cursor.next(); rank++) visit(rank, cursor.term);
    });
  }

  private idAt(place: Place, rank: number): number {
    if (rank === NONE) return DEFAULT_GRAPH;
    const { store, keys } = this;
    const ids = this.ids[place];
    if (ids[rank] === UNKNOWN) {
      ids[rank] = keys[rank] === NONE ? NONE : store.idOfIdentity(place, keys[rank]);
    }
    return ids[rank];
  }

  private readonly takeTriple = (
    subject: number,
    predicate: number,
    object: number,
    graph: number,
  ): void => {
    const { earlier, block, store, named } = this;
    if (graph !== NONE && !store.graphs) throw new TierOutgrown();
    const pattern = {
      subject: this.idAt(SUBJECT, subject),
      predicate: this.idAt(PREDICATE, predicate),
      object: this.idAt(OBJECT, object),
      graph: this.idAt(GRAPH, graph),
      same: 0,
      possible: true,
    };
    const isKnown =
      Math.min(pattern.subject, pattern.predicate, pattern.object, pattern.graph) >= 0 &&
      new Selection(store, pattern, EVERY_TRIPLE).nextIds(block);
    const id = isKnown ? block.ids[0] : this.triples;
    if (isKnown) store.ver.readTurns(block, earlier);
    else earlier.turns.length = 0;
    if (isKnown && named) named[id >> 3] |= 1 << (id & 7);
    if (!this.refold(earlier.turns.items, 0, earlier.turns.length)) return;
    if (!isKnown) {
      this.triples++;
      for (const rank of [subject, predicate, object, graph]) this.newRanks.push(rank);
    }
    this.hash.fill(0);
    this.digester.sumTriple(subject, predicate, object, graph, this.hash, 0);
    this.change(id, earlier.turns.length);
  };

  /** Folds a triple's earlier turns with its events. Returns whether it has more turns now. */
  private refold(turns: Int32Array, start: number, end: number): boolean {
    const { folder } = this;
    for (let i = start; i < end; i += 2) {
      folder.add(turns[i], (i + 1 < end ? turns[i + 1] : this.firstNew) - 1);
    }
    folder.fold();
    this.changes.add(folder.turns.items, 0, folder.turns.length, 1);
    return folder.turns.length > end - start;
  }

  /** The triples that no event names end at the first new dump. After a fork, they may also come back. */
  private takeUnnamed(named: Uint8Array): void {
    const { store, block, earlier, digester, hash } = this;
    const { terms } = store.dictionary;
    const spare = this.job.termCount;
    const filter = this.hasFork ? EVERY_TRIPLE : store.ver.filter(atVersion(this.firstNew - 1));
    for (const all = new Selection(store, ALL_TRIPLES, filter); all.next(block); ) {
      store.ver.readTurns(block, earlier);
      for (let row = 0; row < block.length; row++) {
        const id = block.ids[row];
        if (named[id >> 3] & (1 << (id & 7))) continue;
        const [start, end] = [earlier.starts.items[row], earlier.starts.items[row + 1]];
        if (!this.refold(earlier.turns.items, start, end)) continue;
        for (const place of PLACES) {
          const key = store.keyOf(place, block.columns[place][row]);
          if (key !== NONE) terms.load(key);
          digester.setTerm(spare + place, terms.text, terms.start, terms.end);
        }
        hash.fill(0);
        digester.sumTriple(
          spare,
          spare + 1,
          spare + 2,
          block.graphs[row] === DEFAULT_GRAPH ? NONE : spare + 3,
          hash,
          0,
        );
        this.change(id, end - start);
      }
    }
  }

  /** `this.hash` must hold the triple's hash, and the folder its turns, of which the first `old` are not new. */
  private change(id: number, old: number): void {
    const { draft, hash } = this;
    const { items, length } = this.folder.turns;
    draft.setHistory(id, items, 0, length);
    if (draft.size > this.job.maxTriples) throw new TierOutgrown();
    if (old & 1) hash.set([-hash[0], -hash[1]]);
    this.digester.addHistory(hash, 0, items, old, length);
  }

  /** Gives keys to the terms that new triples have, and IDs to those that are new in a place. */
  private addTriples(): void {
    const { store, draft, keys, ids } = this;
    const ranks = this.newRanks.view();
    const needed = new Uint8Array(keys.length);
    for (const rank of ranks) if (rank !== NONE && keys[rank] === NONE) needed[rank] = 1;
    const firstKey = store.firstDictionary.size;
    this.forEachTerm((rank, term) => {
      if (needed[rank]) keys[rank] = firstKey + draft.addTerm(term.view());
      if (draft.termBytes > this.job.maxTermBytes) throw new TierOutgrown();
    });
    const { subjects, predicates, objects } = store.dictionary;
    const next = [subjects, predicates, objects, store.graphs?.graphs ?? 1];
    ranks.forEach((rank, at) => {
      const place = at % PLACES.length;
      if (rank !== NONE && ids[place][rank] === NONE) {
        ids[place][rank] = next[place]++;
        draft.keys[place].push(keys[rank]);
      }
      draft.columns[place].push(rank === NONE ? DEFAULT_GRAPH : ids[place][rank]);
    });
  }
}
