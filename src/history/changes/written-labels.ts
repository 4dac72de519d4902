/**
 * A blank node with a written label can change while the triple that leads to it stays. So a pattern's own
 * rows are not all that has changed about its matches.
 */

import { OBJECT, SUBJECT } from '../../../layers/dictionary/dictionary.js';
import { EVERY_TRIPLE } from '../../../layers/ver/ver-layer.js';
import { ALL_TRIPLES, type IdPattern } from '../../query/id-pattern.js';
import { Selection } from '../../query/selection.js';
import type { KeyedTerm, TermTable } from './terms.js';

/** A label that a build computes from the whole group. Any change to the group replaces all its triples. */
const COMPUTED_LABEL = /^b[\da-f]{16}$/;

/** The matches of the pattern, in any version, that have a blank node with a written label. */
export function matchesWithWrittenLabels(
  terms: TermTable,
  pattern: IdPattern,
): { node: KeyedTerm; match: IdPattern }[] {
  const { store, block } = terms.queries;
  const found: { node: KeyedTerm; match: IdPattern }[] = [];
  for (const selection = new Selection(store, pattern, EVERY_TRIPLE); selection.next(block); ) {
    for (let row = 0; row < block.length; row++) {
      const [subject, predicate, object, graph] = [
        block.subjects[row],
        block.predicates[row],
        block.objects[row],
        block.graphs[row],
      ];
      const key = store.keyOf(SUBJECT, subject);
      const blank = terms.isBlankKey(key) ? key : store.keyOf(OBJECT, object);
      if (!terms.isBlankKey(blank) || COMPUTED_LABEL.test(terms.of(blank).term.value)) continue;
      found.push({
        node: terms.of(blank),
        match: {
          ...ALL_TRIPLES,
          subject,
          predicate,
          object,
          graph: store.graphs ? graph : ALL_TRIPLES.graph,
        },
      });
    }
  }
  return found;
}
