/** From the folded quads of an archive with named graphs to their quadIDs and the IDs of their graphs. */

import { NONE, PREDICATES, SECTION_COUNT } from '../../../layers/dictionary/layout.js';
import { DEFAULT_GRAPH } from '../../../layers/graph/graph-layer.js';
import type { QuadGraphs } from '../../../layers/graph/write.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import { AS_GRAPH, AS_OBJECT, AS_PREDICATE, FOLDED_INTS, type Folded } from '../fold/folded.js';
import { forEachBatch, readExtent } from '../spool/spool.js';
import { nodeSection } from './term-ids.js';

/** Graphs are numbered from 1, in the order of their dictionary keys. */
function numberGraphs(
  roles: Uint8Array,
): Pick<QuadGraphs, 'names' | 'terms'> & { ids: Int32Array } {
  const nextKey = new Int32Array(SECTION_COUNT + 1);
  const nextId = new Int32Array(SECTION_COUNT + 1);
  for (const flags of roles) {
    const section = nodeSection(flags);
    if (section >= 0) nextKey[section + 1]++;
    if (flags & AS_PREDICATE) nextKey[PREDICATES + 1]++;
    if (flags & AS_GRAPH) nextId[section + 1]++;
  }
  for (let section = 0; section < SECTION_COUNT; section++) {
    nextKey[section + 1] += nextKey[section];
    nextId[section + 1] += nextId[section];
  }
  const names = new Int32Array(nextId[SECTION_COUNT]);
  const ids = new Int32Array(roles.length);
  for (let rank = 0; rank < roles.length; rank++) {
    const section = nodeSection(roles[rank]);
    if (section < 0) continue;
    if (roles[rank] & AS_GRAPH) {
      names[nextId[section]] = nextKey[section];
      ids[rank] = ++nextId[section];
    }
    nextKey[section]++;
  }
  return { names, terms: nextKey[SECTION_COUNT], ids };
}

/**
 * `places` holds, for each tripleID, the index of its first quad among the folded quads. It is overwritten.
 * In the result, `numbers` holds the history number of each quad.
 */
export function loadQuads(
  folded: Folded,
  places: Int32Array,
): QuadGraphs & { numbers: Int32Array } {
  const { ids, ...graphNames } = numberGraphs(readExtent(folded.roles));
  // Indexed by folded quad. An entry is negative if the quad starts a triple, and ~quadID once it is
  // numbered.
  const quadIds = new Int32Array(folded.count);
  for (let triple = 0; triple < places.length; triple++) quadIds[places[triple]] = NONE;
  for (let triple = 0, quad = 0; triple < places.length; triple++) {
    let place = places[triple];
    places[triple] = quad;
    do quadIds[place] = ~quad++;
    while (++place < quadIds.length && quadIds[place] === 0);
  }
  const graphs = new Int32Array(folded.count);
  const numbers = new Int32Array(folded.count);
  let place = 0;
  forEachBatch(folded.triples, FOLDED_INTS, (batch) => {
    for (let at = 0; at < batch.length; at += FOLDED_INTS) {
      const quad = ~quadIds[place++];
      graphs[quad] = batch[at + 3] === NONE ? DEFAULT_GRAPH : ids[batch[at + 3]];
      numbers[quad] = batch[at + 4];
    }
  });
  return {
    ...graphNames,
    firstQuads: places.length < graphs.length ? places : undefined,
    graphs,
    numbers,
  };
}

/** Returns the graph of each subject, or undefined if some subject has triples in two graphs. */
export function graphsOfSubjects(folded: Folded): Int32Array | undefined {
  const roles = readExtent(folded.roles);
  const { ids } = numberGraphs(roles);
  const [shared, others] = [new IntList(), new IntList()];
  let [subject, graph] = [NONE, NONE];
  let agree = true;
  forEachBatch(folded.triples, FOLDED_INTS, (batch) => {
    for (let at = 0; at < batch.length && agree; at += FOLDED_INTS) {
      if (batch[at] === subject) agree = batch[at + 3] === graph;
      else {
        subject = batch[at];
        graph = batch[at + 3];
        (roles[subject] & AS_OBJECT ? shared : others).push(
          graph === NONE ? DEFAULT_GRAPH : ids[graph],
        );
      }
    }
  });
  for (const id of others.view()) shared.push(id);
  return agree ? shared.view() : undefined;
}
