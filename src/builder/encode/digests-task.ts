/** Computes the digest of each version, and looks for renumbered blank nodes in the same pass. */

import { Digester } from '../../format/digests.js';
import { FOLDED_INTS, type Folded, loadHistories } from '../fold/folded.js';
import { TermCursor } from '../spool/run.js';
import { type Extent, forEachBatch, withOpenSpools } from '../spool/spool.js';
import { ShiftDetector } from './shifted-labels.js';

/** The digests are computed before the triples are encoded, so that `verify` also checks the encoders. */
export function digest({
  terms,
  folded,
  watched,
}: {
  terms: Extent;
  folded: Folded;
  watched: Uint8Array;
}): { digests: Int32Array; labelsShift: boolean } {
  const shifts = new ShiftDetector(folded.termCount, watched);
  const digester = new Digester(folded.termCount, folded.added.length);
  withOpenSpools((files) => {
    const cursor = new TermCursor(files, terms);
    for (let rank = 0; cursor.next(); rank++) {
      digester.setTerm(rank, cursor.term, 0, cursor.term.length);
      shifts.noteTerm(rank, cursor.term);
    }
  });
  const histories = loadHistories(folded);
  const { items, starts } = histories;
  const sums = new Int32Array(2 * starts.length);
  forEachBatch(folded.triples, FOLDED_INTS, (batch) => {
    for (let at = 0; at < batch.length; at += FOLDED_INTS) {
      digester.sumTriple(
        batch[at],
        batch[at + 1],
        batch[at + 2],
        batch[at + 3],
        sums,
        batch[at + 4],
      );
      shifts.noteTriple(
        batch[at],
        batch[at + 1],
        batch[at + 2],
        batch[at + 3],
        histories,
        batch[at + 4],
      );
    }
  });
  for (let history = 0; history + 1 < starts.length; history++) {
    digester.addHistory(sums, history, items, starts[history], starts[history + 1]);
  }
  return { digests: digester.finish(), labelsShift: shifts.labelsShift };
}
