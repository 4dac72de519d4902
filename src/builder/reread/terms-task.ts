/** Writes the terms of an existing archive as a sorted run. Its sections are sorted, and only need merging. */

import { ByteList, commonPrefix, compareTerm } from '../../../succinct/buffers/byte-list.js';
import { check } from '../../../succinct/buffers/bytes.js';
import type { Store } from '../../query/store.js';
import { type RunTerms, writeTerm } from '../spool/run.js';
import { bytesOf, type Extent, type SpoolWriter } from '../spool/spool.js';
import { type RereadJob, withArchive } from './triples-task.js';

interface SectionCursor {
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
  const advance = (cursor: SectionCursor): boolean => {
    if (++cursor.place >= cursor.end) return false;
    terms.load(cursor.keyAt(cursor.place));
    cursor.term.length = 0;
    cursor.term.copy(terms.text, terms.start, terms.end - terms.start);
    return true;
  };
  const compare = ({ term }: SectionCursor, other: SectionCursor): number =>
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

export interface ArchiveTerms extends RunTerms {
  /** The rank of each key. */
  readonly ownRanks: Extent;
}

export function rereadTerms(job: RereadJob): ArchiveTerms {
  return withArchive(job, (store, spool) => {
    const [ranks, termCount] = writeTerms(store, spool);
    const terms = spool.endExtent();
    spool.write(bytesOf(ranks));
    return { termCount, terms, ownRanks: spool.endExtent() };
  });
}
