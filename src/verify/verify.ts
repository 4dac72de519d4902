/**
 * Reads every term, triple and history of an archive, by every index, and checks them against each
 * other.
 */

import { Block } from '../../layers/block.js';
import {
  GRAPH,
  OBJECT,
  PLACES,
  PREDICATE,
  ROLES,
  SUBJECT,
} from '../../layers/dictionary/dictionary.js';
import { NONE } from '../../layers/dictionary/layout.js';
import {
  atVersion,
  EVERY_TRIPLE,
  TurnLists,
  type VersionFilter,
} from '../../layers/ver/ver-layer.js';
import { check } from '../../succinct/buffers/bytes.js';
import { Hash64 } from '../../succinct/codes/hash64.js';
import { ChangeCounter } from '../format/change-counter.js';
import { Digester } from '../format/digests.js';
import { ALL_TRIPLES } from '../query/id-pattern.js';
import { Selection } from '../query/selection.js';
import type { Store } from '../query/store.js';
import { verifyTerms } from './terms.js';

/** Counting a version takes a pass over the ver-layer, so only this many versions are queried one by one. */
const QUERIED_VERSIONS = 16;

const hash = new Hash64();

/** Adds the rows, with their tripleIDs, to a sum that does not depend on their order. */
function sumRows(
  { ids, subjects, predicates, objects, graphs, length }: Block,
  sum: Int32Array,
): void {
  for (let row = 0; row < length; row++) {
    hash
      .reset()
      .add(ids[row])
      .add(subjects[row])
      .add(predicates[row])
      .add(objects[row])
      .add(graphs[row])
      .sumInto(sum, 0);
  }
}

/** Returns the sum of all rows. */
function verifyTriples(store: Store, digester: Digester, block: Block): Int32Array {
  const { dictionary, versions } = store;
  const changes = new ChangeCounter(versions.count, versions.lineage.parents);
  const [rowSum, tripleHash] = [new Int32Array(2), new Int32Array(2)];
  const lists = new TurnLists();
  for (const all = new Selection(store, ALL_TRIPLES, EVERY_TRIPLE); all.next(block); ) {
    sumRows(block, rowSum);
    store.ver.readTurns(block, lists);
    const [turns, starts] = [lists.turns.items, lists.starts.items];
    for (let row = 0; row < block.length; row++) {
      const subject = block.subjects[row];
      const predicate = block.predicates[row];
      const object = block.objects[row];
      const graph = block.graphs[row];
      const known =
        graph < (store.graphs?.graphs ?? 1) &&
        subject < dictionary.subjects &&
        predicate < dictionary.predicates &&
        object < dictionary.objects;
      check(known && (subject | predicate | object) >= 0, 'a triple names an unknown term');
      check(starts[row] < starts[row + 1], 'a triple holds in no version');
      for (let i = starts[row], previous = -1; i < starts[row + 1]; previous = turns[i++]) {
        check(turns[i] > previous && turns[i] < versions.count, 'a history is out of order');
      }
      changes.add(turns, starts[row], starts[row + 1], 1);
      tripleHash[0] = tripleHash[1] = 0;
      digester.sumTriple(
        dictionary.subjectKey(subject),
        dictionary.predicateKey(predicate),
        dictionary.objectKey(object),
        store.keyOf(GRAPH, graph),
        tripleHash,
        0,
      );
      digester.addHistory(tripleHash, 0, turns, starts[row], starts[row + 1]);
    }
  }
  for (const { index, added, removed } of versions.described) {
    check(
      added === changes.added[index] && removed === changes.removed[index],
      `the counts of version ${index} are wrong`,
    );
  }
  return rowSum;
}

function verifyIndexes(store: Store, rowSum: Int32Array, block: Block): void {
  const { subjects, predicates, objects } = store.dictionary;
  const { triples } = store.versions;
  const sizes = [subjects, predicates, objects, store.graphs?.graphs ?? 0];
  for (const place of store.graphs ? PLACES : ROLES) {
    const sum = new Int32Array(2);
    let rows = 0;
    for (let id = 0; id < sizes[place]; id++) {
      const pattern = {
        ...ALL_TRIPLES,
        subject: place === SUBJECT ? id : NONE,
        predicate: place === PREDICATE ? id : NONE,
        object: place === OBJECT ? id : NONE,
        graph: place === GRAPH ? id : NONE,
      };
      for (const matches = new Selection(store, pattern, EVERY_TRIPLE); matches.next(block); ) {
        rows += block.length;
        check(
          rows <= triples && block.columns[place][0] === id,
          'an index gives the wrong triples',
        );
        sumRows(block, sum);
      }
    }
    check(sum[0] === rowSum[0] && sum[1] === rowSum[1], 'an index gives the wrong triples');
  }
}

function verifyFilters({ ver, versions }: Store, block: Block): void {
  const collected = (filter: VersionFilter): number => {
    let count = 0;
    for (let id = 0; id < versions.triples; count += block.length) {
      id = filter.collect(id, versions.triples, block, 1024);
    }
    return count;
  };
  const step = Math.ceil(versions.count / QUERIED_VERSIONS);
  for (let version = versions.count - 1; version >= 0; version -= step) {
    const filter = ver.filter(atVersion(version));
    const { triples } = versions.rows[version];
    check(
      filter.count(0, versions.triples) === triples && collected(filter) === triples,
      `version ${version} gives the wrong triples`,
    );
  }
}

/** Throws a VrdfError unless the archive is sound. */
export function verifyStore(store: Store): void {
  store.guard(() => {
    const block = new Block();
    const digester = new Digester(store.dictionary.size, store.versions.count);
    store.settings();
    verifyTerms(store, digester);
    const rowSum = verifyTriples(store, digester, block);
    const stored = store.digests();
    const wrong = digester.finish().findIndex((half, i) => half !== stored[i]);
    check(wrong < 0, `the triples of version ${wrong >> 1} do not match their digest`);
    verifyIndexes(store, rowSum, block);
    verifyFilters(store, block);
    store.container.checkRest();
  });
}
