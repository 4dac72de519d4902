import { onesAt, onesAtChanges } from '../../../succinct/bits/bitsequence.js';
import { writePlain } from '../../../succinct/bits/plain.js';
import type { ByteWriter } from '../../../succinct/buffers/bytes.js';
import { writeGroupStarts } from '../../../succinct/integers/group-starts.js';
import { writePackedInts } from '../../../succinct/integers/packed-ints.js';
import { gather, groupStarts, sortedOrder } from '../../../succinct/sorting/counting-sort.js';
import type { TripleColumns } from '../rdf-layer.js';

export function writeBitmapTriples(
  out: ByteWriter,
  { counts, subjects, predicates, objects }: TripleColumns,
): undefined {
  const spare = new Int32Array(counts.triples);
  let pairs = 0;
  for (let id = 0; id < counts.triples; id++) {
    if (id === 0 || subjects[id] !== subjects[id - 1] || predicates[id] !== predicates[id - 1]) {
      spare[pairs++] = id;
    }
  }
  const pairStarts = spare.subarray(0, pairs);
  // Each step reuses the memory of a list that is no longer needed.
  const perPair = subjects.subarray(0, pairs);
  writePlain(out, onesAtChanges(gather(subjects, pairStarts, perPair)));
  const pairPredicates = gather(predicates, pairStarts, perPair);
  writePackedInts(out, pairPredicates);
  writePlain(out, onesAt(pairStarts, counts.triples));
  writePackedInts(out, objects);

  const pairGroups = groupStarts(pairPredicates, counts.predicates);
  writeGroupStarts(out, pairGroups);
  writePackedInts(out, sortedOrder(pairPredicates, pairGroups, pairStarts));
  const tripleGroups = groupStarts(predicates, counts.predicates);
  writePackedInts(
    out,
    tripleGroups.subarray(1).map((end, predicate) => end - tripleGroups[predicate]),
  );

  const byPredicate = sortedOrder(predicates, tripleGroups, spare);
  const objectStarts = groupStarts(objects, counts.objects);
  const byObject = sortedOrder(gather(objects, byPredicate, subjects), objectStarts, predicates);
  writePlain(out, onesAt(objectStarts.subarray(0, -1), counts.triples));
  writePackedInts(out, gather(byPredicate, byObject, byObject));
}
