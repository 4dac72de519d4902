/**
 * RDFCSA (Brisaboa, Cerdeira-Pena, de Bernardo, Fariña and Navarro, 2023).
 *
 * The triples are sorted three ways, into the zones S (by s, p, o), P (by p, o, s) and O (by o, s,
 * p). In each zone, D marks the first row of every symbol, and Ψ gives the row of the same triple
 * in the next zone: S → P → O → S. Ψ ascends within a symbol's rows. The row in S is the tripleID.
 *
 *     S  (0,0,1) (0,0,2) (0,1,0) (1,0,1) (1,1,2)    D 10010    Ψ 0 2 3 1 4
 *     P  (0,0,1) (1,0,1) (0,0,2) (0,1,0) (1,1,2)    D 10010    Ψ 1 2 3 0 4
 *     O  (0,1,0) (0,0,1) (1,0,1) (0,0,2) (1,1,2)    D 11010    Ψ 2 0 3 1 4
 *
 * Whatever is bound in a pattern leads one of the three orders, so its matches are one interval.
 * Space: at most 3n log n + 2.5n bits. Time: O(log n) to find the interval, then O(1) a match, or
 * O(period) where a gap-coded Ψ is read out of order.
 */

import type { Bitsequence } from '../../../succinct/bits/bitsequence.js';
import { readBitsequence } from '../../../succinct/bits/registry.js';
import { type ByteReader, check, codecNamed } from '../../../succinct/buffers/bytes.js';
import { GapSequence } from '../../../succinct/integers/gap-sequence.js';
import { GroupStarts } from '../../../succinct/integers/group-starts.js';
import type { IntSequence } from '../../../succinct/integers/int-sequence.js';
import { PackedInts } from '../../../succinct/integers/packed-ints.js';
import { type Matches, NO_MATCHES, type RdfLayer, type TripleCounts } from '../rdf-layer.js';
import { ObjectScan, PredicateScan, SubjectSpan, symbolsOf, type Zones } from './matches.js';

const PSI_CODECS = { plain: PackedInts, gaps: GapSequence };
export type PsiCodec = keyof typeof PSI_CODECS;

/** Up to this many rows, reading them all (a forward search) beats two bisections (backward). */
const FORWARD_ROWS = 16;

export class Rdfcsa implements RdfLayer, Zones {
  readonly subjectMarks: Bitsequence;
  readonly objectMarks: Bitsequence;
  readonly predicateStarts: GroupStarts;
  readonly psiO: IntSequence;
  readonly psiP: IntSequence;
  readonly psiS: IntSequence;
  objectsOfP: Int32Array | undefined = undefined;
  /** The interval that a search has reached. */
  private start = 0;
  private end = 0;
  private readonly rows = new Int32Array(FORWARD_ROWS);

  constructor(
    from: ByteReader,
    private readonly counts: TripleCounts,
  ) {
    const readPsi = (): IntSequence => new (codecNamed(PSI_CODECS, from.text()))(from);
    this.subjectMarks = readBitsequence(from);
    this.objectMarks = readBitsequence(from);
    this.predicateStarts = new GroupStarts(from, counts.predicates, counts.triples);
    this.psiO = readPsi();
    this.psiP = readPsi();
    this.psiS = readPsi();
    const zones = [this.subjectMarks, this.objectMarks, this.psiS, this.psiP, this.psiO];
    check(
      zones.every((zone) => zone.length === counts.triples) &&
        this.subjectMarks.ones === counts.subjects &&
        this.objectMarks.ones === counts.objects,
      'the zones of RDFCSA differ in size',
    );
  }

  match(subject: number, predicate: number, object: number): Matches {
    if (object >= 0) {
      this.enter(this.objectMarks, object);
      if (predicate >= 0) return this.matchPredicateObject(subject, predicate, object);
      if (subject >= 0) {
        const { start, end } = this;
        this.enter(this.subjectMarks, subject);
        this.narrow(this.psiO, start, end, this.start, this.end);
      }
      return new ObjectScan(this, this.start, this.end, object);
    }
    if (subject >= 0) {
      this.enter(this.subjectMarks, subject);
      if (predicate >= 0) {
        const starts = this.predicateStarts;
        const low = starts.startOf(predicate);
        this.narrow(this.psiS, this.start, this.end, low, starts.startOf(predicate + 1));
      }
      return new SubjectSpan(this, this.start, this.end, subject, predicate, object);
    }
    if (predicate < 0) return new SubjectSpan(this, 0, this.counts.triples, -1, -1, -1);
    const starts = this.predicateStarts;
    this.reach(starts.startOf(predicate), starts.startOf(predicate + 1));
    return new PredicateScan(this, this.start, this.end, predicate, object);
  }

  unpack(): void {
    const rows = new Int32Array(this.counts.triples);
    this.psiP.read(0, rows.length, rows);
    symbolsOf(this.objectMarks, rows, rows.length, rows);
    this.objectsOfP = rows;
  }

  /** Continues the search from the object's rows. */
  private matchPredicateObject(subject: number, predicate: number, object: number): Matches {
    const starts = this.predicateStarts;
    const first = starts.startOf(predicate);
    this.narrow(this.psiP, first, starts.startOf(predicate + 1), this.start, this.end);
    const { start, end } = this;
    if (start >= end) return NO_MATCHES;
    if (subject < 0) return new PredicateScan(this, start, end, predicate, object);
    this.enter(this.subjectMarks, subject);
    this.narrow(this.psiS, this.start, this.end, start, end);
    return new SubjectSpan(this, this.start, this.end, subject, predicate, object);
  }

  private enter(marks: Bitsequence, symbol: number): void {
    const start = marks.select(symbol);
    this.reach(start, marks.nextOne(start + 1));
  }

  /** Keeps the rows from `start` to `end` whose Ψ lies from `low` to `high`. */
  private narrow(psi: IntSequence, start: number, end: number, low: number, high: number): void {
    const count = end - start;
    if (count > FORWARD_ROWS) {
      const first = psi.lowerBound(start, end, low);
      this.reach(first, psi.lowerBound(first, Math.min(end, first + high - low), high));
      return;
    }
    const { rows } = this;
    psi.read(start, count, rows);
    let first = 0;
    while (first < count && rows[first] < low) first++;
    let last = first;
    while (last < count && rows[last] < high) last++;
    this.reach(start + first, start + last);
  }

  private reach(start: number, end: number): void {
    check(start >= 0 && start <= end && end <= this.counts.triples, 'a row is out of range');
    this.start = start;
    this.end = end;
  }
}
