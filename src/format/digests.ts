/**
 * A digest of each version: the sum of the hashes of its triples, each made from its terms' bytes.
 * It depends on no ID and no structure, and it can be updated one history at a time.
 */
import type { ByteViews } from '../../succinct/buffers/byte-list.js';
import { Hash64 } from '../../succinct/codes/hash64.js';

/** Whether digest `i` of `a` equals digest `j` of `b`. A digest is a pair of integers. */
export function isSameDigest(a: Int32Array, i: number, b: Int32Array, j: number): boolean {
  return a[2 * i] === b[2 * j] && a[2 * i + 1] === b[2 * j + 1];
}

export class Digester {
  private readonly hash = new Hash64();
  /** The hash of each term, as a pair of integers. The caller chooses how terms are numbered. */
  private readonly terms: Int32Array;
  /** What each version adds to the sum of the one before. */
  private readonly steps: Int32Array;

  constructor(terms: number, versions: number) {
    this.terms = new Int32Array(2 * terms);
    this.steps = new Int32Array(2 * versions);
  }

  setTerm(term: number, { data }: ByteViews, start: number, end: number): void {
    const { hash } = this;
    hash.reset().add(end - start);
    let at = start;
    for (; at + 4 <= end; at += 4) hash.add(data.getInt32(at, true));
    for (; at < end; at++) hash.add(data.getUint8(at));
    hash.storeIn(this.terms, term);
  }

  /** Adds a triple's hash to pair `index` of `sums`. The default graph is negative. */
  sumTriple(
    subject: number,
    predicate: number,
    object: number,
    graph: number,
    sums: Int32Array,
    index: number,
  ): void {
    const { terms, hash } = this;
    hash.reset().addFrom(terms, subject).addFrom(terms, predicate).addFrom(terms, object);
    if (graph >= 0) hash.addFrom(terms, graph);
    hash.sumInto(sums, index);
  }

  /**
   * Adds pair `index` of `sums` to the digest of each version in the history whose turns are `start` to
   * `end`.
   */
  addHistory(sums: Int32Array, index: number, turns: Int32Array, start: number, end: number): void {
    for (let i = start, sign = 1; i < end; i++, sign = -sign) {
      this.steps[2 * turns[i]] += sign * sums[2 * index];
      this.steps[2 * turns[i] + 1] += sign * sums[2 * index + 1];
    }
  }

  /** Returns the digest of each version, as a pair of integers. */
  finish(): Int32Array {
    const digests = this.steps.slice();
    for (let i = 2; i < digests.length; i++) digests[i] += digests[i - 2];
    return digests;
  }
}
