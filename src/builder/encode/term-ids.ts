/** From the ranks of terms among all terms to their IDs in the dictionary's sections. */

import { GRAPHS, NONE, OBJECTS, SHARED, SUBJECTS } from '../../../layers/dictionary/layout.js';
import type { TripleColumns } from '../../../layers/rdf/rdf-layer.js';
import {
  AS_GRAPH,
  AS_OBJECT,
  AS_PREDICATE,
  AS_SUBJECT,
  FOLDED_INTS,
  type Folded,
} from '../fold/folded.js';
import { forEachBatch, readExtent } from '../spool/spool.js';

/** The section of a term as a subject, an object or a graph, or -1 if it is none of those. */
export function nodeSection(roles: number): number {
  if (roles & AS_SUBJECT) return roles & AS_OBJECT ? SHARED : SUBJECTS;
  if (roles & AS_OBJECT) return OBJECTS;
  return roles & AS_GRAPH ? GRAPHS : -1;
}

interface TermIds {
  readonly nodeIds: Int32Array;
  /** Few terms are predicates, and only the pages of this array that are touched take memory. */
  readonly predicateIds: Int32Array;
  readonly shared: number;
  readonly counts: { subjects: number; predicates: number; objects: number };
}

function numberTerms(roles: Uint8Array): TermIds {
  let shared = 0;
  for (let rank = 0; rank < roles.length; rank++) if (nodeSection(roles[rank]) === SHARED) shared++;
  const nodeIds = new Int32Array(roles.length);
  const predicateIds = new Int32Array(roles.length);
  const next = Int32Array.of(0, shared, shared);
  let predicates = 0;
  for (let rank = 0; rank < roles.length; rank++) {
    const section = nodeSection(roles[rank]);
    if (section >= 0 && section !== GRAPHS) nodeIds[rank] = next[section]++;
    if (roles[rank] & AS_PREDICATE) predicateIds[rank] = predicates++;
  }
  const counts = { subjects: next[SUBJECTS], predicates, objects: next[OBJECTS] };
  return { nodeIds, predicateIds, shared, counts };
}

/**
 * Loads the folded triples in the order of their IDs. Shared terms come first in that order and
 * the rest keep theirs, so it takes no sort: only moving shared subjects ahead of the others, and
 * within one subject and predicate the shared objects.
 *
 * `histories` has the number of each triple's history; with named graphs, the place of its first
 * quad among the folded ones.
 */
export function loadColumns(folded: Folded): TripleColumns & { histories: Int32Array } {
  const { nodeIds, predicateIds, shared, counts } = numberTerms(readExtent(folded.roles));
  const [subjects, predicates, objects, histories] = [0, 1, 2, 3].map(
    () => new Int32Array(folded.tripleCount),
  );
  // Shared subjects fill the columns from the front; the others fill them from the back, reversed.
  let front = 0;
  let back = folded.tripleCount;
  let quad = 0;
  let row = NONE;
  forEachBatch(folded.triples, FOLDED_INTS, (batch) => {
    for (let at = 0; at < batch.length; at += FOLDED_INTS) {
      const subject = nodeIds[batch[at]];
      const predicate = predicateIds[batch[at + 1]];
      const object = nodeIds[batch[at + 2]];
      if (
        quad++ > 0 &&
        objects[row] === object &&
        predicates[row] === predicate &&
        subjects[row] === subject
      ) {
        continue;
      }
      row = subject < shared ? front++ : --back;
      subjects[row] = subject;
      predicates[row] = predicate;
      objects[row] = object;
      histories[row] = folded.hasGraphs ? quad - 1 : batch[at + 4];
    }
  });
  for (const column of [subjects, predicates, objects, histories]) column.subarray(back).reverse();
  const columns = {
    counts: { triples: folded.tripleCount, ...counts },
    subjects,
    predicates,
    objects,
    histories,
  };
  moveSharedObjectsFirst(columns, shared);
  return columns;
}

function moveSharedObjectsFirst(
  { subjects, predicates, objects, histories }: TripleColumns & { histories: Int32Array },
  shared: number,
): void {
  let held = new Int32Array(64);
  for (let start = 0, end = 0; start < subjects.length; start = end) {
    let ascends = true;
    for (end++; end < subjects.length; end++) {
      if (subjects[end] !== subjects[start] || predicates[end] !== predicates[start]) break;
      if (objects[end] < objects[end - 1]) ascends = false;
    }
    if (ascends) continue;
    if (held.length < 2 * (end - start)) held = new Int32Array(2 * (end - start));
    let row = start;
    let holding = 0;
    for (let i = start; i < end; i++) {
      if (objects[i] < shared) {
        objects[row] = objects[i];
        histories[row++] = histories[i];
      } else {
        held[holding++] = objects[i];
        held[holding++] = histories[i];
      }
    }
    for (let i = 0; i < holding; i += 2) {
      objects[row] = held[i];
      histories[row++] = held[i + 1];
    }
  }
}
