/**
 * Bits that come in runs, as two sparse bitsequences: the paper's OZ. One
 * marks where each run of ones starts. The other has a bit for each one, and marks the ones that start a
 * run. (OZ marks the runs of zeros among the zeros instead. Storing the starts saves a bisection in rank.)
 *
 * Space: about r (5.6 + log2(n / r) + log2(m / r)) bits for r runs of m ones.
 * Rank, select and next-one: O(log(n / r)).
 */
import { type ByteReader, type ByteWriter, check } from '../buffers/bytes.js';
import { type BitCounts, type BitSource, type Bitsequence, countBits } from './bitsequence.js';
import { estimateSparse, SparseBits, writeSparse } from './sparse.js';

export function estimateRuns({ length, ones, runs }: BitCounts): number {
  return estimateSparse({ length, ones: runs }) + estimateSparse({ length: ones, ones: runs });
}

export function writeRuns(out: ByteWriter, source: BitSource): void {
  const marks = (length: number, amongOnes: boolean): BitSource => ({
    length,
    forEachRun(visit): void {
      let reached = -1;
      let ones = 0;
      source.forEachRun((start, end) => {
        const mark = amongOnes ? ones : start;
        if (start !== reached) visit(mark, mark + 1);
        reached = end;
        ones += end - start;
      });
    },
  });
  writeSparse(out, marks(source.length, false));
  writeSparse(out, marks(countBits(source).ones, true));
}

export class RunBits implements Bitsequence {
  readonly length: number;
  readonly ones: number;
  private readonly starts: SparseBits;
  private readonly startsAmongOnes: SparseBits;

  constructor(from: ByteReader) {
    this.starts = new SparseBits(from);
    this.startsAmongOnes = new SparseBits(from);
    this.length = this.starts.length;
    this.ones = this.startsAmongOnes.length;
    check(
      this.starts.ones === this.startsAmongOnes.ones && this.ones <= this.length,
      'runs have no length',
    );
  }

  access(position: number): boolean {
    return position < this.endOf(this.starts.rank(position + 1) - 1);
  }

  rank(position: number): number {
    const run = this.starts.rank(position) - 1;
    if (run < 0) return 0;
    const rank = this.startsAmongOnes.select(run) + position - this.starts.select(run);
    return Math.min(rank, this.startsAmongOnes.select(run + 1));
  }

  select(rank: number): number {
    if (!(rank < this.ones)) return this.length;
    const run = this.startsAmongOnes.rank(rank + 1) - 1;
    return this.starts.select(run) + rank - this.startsAmongOnes.select(run);
  }

  nextOne(position: number): number {
    if (!(position < this.length)) return this.length;
    const run = this.starts.rank(position + 1) - 1;
    return position < this.endOf(run) ? position : this.starts.select(run + 1);
  }

  private endOf(run: number): number {
    if (run < 0) return 0;
    const { startsAmongOnes } = this;
    return this.starts.select(run) + startsAmongOnes.select(run + 1) - startsAmongOnes.select(run);
  }
}
