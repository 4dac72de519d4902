/** Checks that every term is canonical and allowed in its role, and that the terms are sorted and distinct. */

import { OBJECT, PLACES, PREDICATE } from '../../layers/dictionary/dictionary.js';
import {
  GRAPHS,
  NONE,
  OBJECTS,
  PREDICATES,
  SHARED,
  SUBJECTS,
} from '../../layers/dictionary/layout.js';
import type { GraphLayer } from '../../layers/graph/graph-layer.js';
import type { Tier } from '../../layers/tier/tier.js';
import { ByteList, compareTerm } from '../../succinct/buffers/byte-list.js';
import { check } from '../../succinct/buffers/bytes.js';
import type { Digester } from '../format/digests.js';
import type { Store } from '../query/store.js';
import { isIri, isNode } from '../terms/canonical.js';
import { readTerm } from '../terms/term-reader.js';

/** Walks the given sections together, in the order of their terms. */
function verifySections(store: Store, sections: readonly number[], digester: Digester): void {
  const { sectionKeys, terms } = store.firstDictionary;
  const cursors = sections.map((section) => ({
    section,
    key: sectionKeys[section] - 1,
    term: new ByteList(),
  }));
  const advance = (cursor: (typeof cursors)[number]): boolean => {
    if (++cursor.key === sectionKeys[cursor.section + 1]) return false;
    const text = store.textOf(cursor.key);
    const fits =
      cursor.section === OBJECTS ||
      isIri(text) ||
      (text[0] === '_' && cursor.section !== PREDICATES);
    cursor.term.setText(readTerm(text));
    const canonical = compareTerm(terms.text, terms.start, terms.end, cursor.term) === 0;
    check(fits && canonical, 'a term is garbled');
    const isFound =
      !terms.index || terms.find(text, false, cursor.section, cursor.section) === cursor.key;
    check(isFound, 'a term is missing from its index');
    digester.setTerm(cursor.key, cursor.term, 0, cursor.term.length);
    return true;
  };
  const open = cursors.filter(advance);
  const previous = new ByteList();
  while (open.length > 0) {
    const least = open.reduce((a, b) =>
      compareTerm(a.term, 0, a.term.length, b.term) <= 0 ? a : b,
    );
    check(compareTerm(previous, 0, previous.length, least.term) < 0, 'its terms are out of order');
    previous.length = 0;
    previous.copy(least.term, 0, least.term.length);
    if (!advance(least)) open.splice(open.indexOf(least), 1);
  }
}

function verifyGraphNames(store: Store, graphs: GraphLayer): void {
  const { firstDictionary: dictionary } = store;
  for (let graph = 1; graph < graphs.graphs; graph++) {
    const key = graphs.keyOf(graph);
    const name = store.textOf(key);
    const fits = isNode(name) && !dictionary.isPredicateKey(key);
    check(fits && graphs.graphNamed(key) === graph, 'the name of a graph is garbled');
    check(graphs.startOf(graph) < graphs.startOf(graph + 1), 'a graph has no triple');
  }
  for (let key = dictionary.sectionKeys[GRAPHS]; key < dictionary.size; key++) {
    check(graphs.graphNamed(key) !== NONE, 'a name belongs to no graph');
  }
}

/**
 * Checks that a look-up finds each new term and each new ID, and that the first tier has none of the new
 * terms.
 */
function verifyTier(store: Store, { ids }: Tier, digester: Digester): void {
  const { dictionary, firstDictionary: first } = store;
  const { terms } = dictionary;
  for (let key = first.size; key < dictionary.size; key++) {
    const text = store.textOf(key);
    const isOld = first.findNode(text) !== NONE || first.find(PREDICATE, text) !== NONE;
    check(
      !isOld && readTerm(text) === text && dictionary.findNode(text) === key,
      'a term is garbled',
    );
    terms.load(key);
    digester.setTerm(key, terms.text, terms.start, terms.end);
  }
  const ends = [
    dictionary.subjects,
    dictionary.predicates,
    dictionary.objects,
    store.graphs?.graphs ?? 0,
  ];
  for (const place of PLACES) {
    for (let id = ends[place] - ids[place].keys.length; id < ends[place]; id++) {
      const key = store.keyOf(place, id);
      const text = store.textOf(key);
      const fits = place === OBJECT || (place === PREDICATE ? isIri(text) : isNode(text));
      check(
        fits && dictionary.findNode(text) === key && store.idOf(place, text) === id,
        'a term is garbled',
      );
    }
  }
}

export function verifyTerms(store: Store, digester: Digester): void {
  if (store.firstGraphs) verifyGraphNames(store, store.firstGraphs);
  if (store.tier) verifyTier(store, store.tier, digester);
  verifySections(store, [SHARED, SUBJECTS, OBJECTS, GRAPHS], digester);
  verifySections(store, [PREDICATES], digester);
}
