/** Merges the terms of all runs into one sorted list, and renames the runs' events to match. */

import { Heap } from 'mnemonist';
import { ByteList, commonPrefix, compareTerm } from '../../../succinct/buffers/byte-list.js';
import { MAX_INT } from '../../../succinct/buffers/words.js';
import { VrdfError } from '../../common/errors.js';
import { formatCount } from '../../common/units.js';
import { withFile, writeFully } from '../../format/node-file.js';
import {
  EVENT_INTS,
  mergeBufferBytes,
  type RunTerms,
  renameTerms,
  TermCursor,
  writeTerm,
} from '../spool/run.js';
import {
  bytesOf,
  type Extent,
  forEachBatch,
  type OpenSpools,
  readExtent,
  type SpoolWriter,
  withOpenSpools,
  withSpool,
} from '../spool/spool.js';

export interface MergeJob {
  readonly runs: readonly RunTerms[];
  readonly termsPath: string;
  readonly ranksPath: string;
}

export interface MergedTerms {
  readonly count: number;
  readonly terms: Extent;
  /** For each run, the ranks of its terms in the merged list. */
  readonly ranks: readonly Extent[];
}

/** Reads a run's terms, and writes their ranks to the run's place in the file of ranks. */
class RankingCursor extends TermCursor {
  private readonly ranks: Int32Array;
  private count = 0;

  constructor(
    files: OpenSpools,
    run: RunTerms,
    bufferBytes: number,
    private readonly ranksFd: number,
    private ranksAt: number,
  ) {
    super(files, run.terms, bufferBytes);
    this.ranks = new Int32Array(bufferBytes >> 4);
  }

  noteRank(rank: number): void {
    this.ranks[this.count++] = rank;
    if (this.count === this.ranks.length) this.flushRanks();
  }

  flushRanks(): void {
    writeFully(this.ranksFd, bytesOf(this.ranks.subarray(0, this.count)), this.ranksAt);
    this.ranksAt += 4 * this.count;
    this.count = 0;
  }
}

export function mergeTerms({ runs, termsPath, ranksPath }: MergeJob): MergedTerms {
  let end = 0;
  const ranks = runs.map(({ termCount }) => {
    end += 4 * termCount;
    return { path: ranksPath, start: end - 4 * termCount, end };
  });
  const bufferBytes = mergeBufferBytes(runs.length);
  return withFile(ranksPath, 'wx', (fd) =>
    withOpenSpools((files) =>
      withSpool(termsPath, (spool) => {
        const cursors = runs.map(
          (run, i) => new RankingCursor(files, run, bufferBytes, fd, ranks[i].start),
        );
        return { count: merge(cursors, spool), terms: spool.endExtent(), ranks };
      }),
    ),
  );
}

function merge(cursors: RankingCursor[], spool: SpoolWriter): number {
  const heap = new Heap<RankingCursor>((a, b) => compareTerm(a.term, 0, a.term.length, b.term));
  for (const cursor of cursors) if (cursor.next()) heap.push(cursor);
  const last = new ByteList();
  let count = 0;
  for (let cursor = heap.peek(); cursor; cursor = heap.peek()) {
    const { term } = cursor;
    const shared = commonPrefix(term.data, 0, last.data, 0, Math.min(term.length, last.length));
    if (shared < term.length) {
      if (++count === MAX_INT) {
        throw new VrdfError(
          'LIMIT',
          `an archive holds fewer than ${formatCount(MAX_INT)} terms. Split the history.`,
        );
      }
      writeTerm(spool, term, 0, term.length, shared);
      last.length = shared;
      last.copy(term, shared, term.length - shared);
    }
    cursor.noteRank(count - 1);
    if (cursor.next()) heap.replace(cursor);
    else heap.pop()?.flushRanks();
  }
  return count;
}

/** The run and the merged list are both sorted by bytes, so the renamed events stay sorted. */
export function renameRun({ events, ranks }: { events: Extent; ranks: Extent }): void {
  const names = new Int32Array(readExtent(ranks).buffer);
  forEachBatch(events, EVENT_INTS, (batch, position, fd) => {
    renameTerms(batch, names);
    writeFully(fd, bytesOf(batch), position);
  });
}
