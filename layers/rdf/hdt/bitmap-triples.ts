/**
 * HDT's bitmap triples with the indexes of HDT-FoQ (Martínez-Prieto, Arias and Fernández, 2012):
 * the paper's v-HDT.
 *
 * The triples are in SPO order, which gives the tripleID. A **pair** is a distinct subject and
 * predicate. The toy archive:
 *
 *     first pair of a subject    1 0 1 0        first triple of a pair   1 0 1 1 1
 *     predicate of each pair     0 1 0 1        object of each triple    1 2 0 1 2
 *
 * The predicate index lists each predicate's pairs. The object index lists each object's triples
 * by predicate; HDT lists their pairs, and must then search for the tripleID.
 *
 * Space: about n (log n + log |O|) bits, and log(pairs × |P|) for each pair. Time: O(log n) to find
 * the matches and O(1) for each, except that `S?O` tries each of the subject's pairs.
 */
import { PlainBits } from '../../../succinct/bits/plain.js';
import { type ByteReader, check } from '../../../succinct/buffers/bytes.js';
import { GroupStarts } from '../../../succinct/integers/group-starts.js';
import { bisect } from '../../../succinct/integers/int-sequence.js';
import { PackedInts } from '../../../succinct/integers/packed-ints.js';
import type { Block } from '../../block.js';
import {
  type Matches,
  NO_MATCHES,
  type RdfLayer,
  type Scan,
  type Span,
  type TripleCounts,
} from '../rdf-layer.js';

export class BitmapTriples implements RdfLayer {
  private readonly subjectMarks: PlainBits;
  private readonly pairPredicates: PackedInts;
  private readonly pairMarks: PlainBits;
  private readonly objects: PackedInts;
  private readonly predicateStarts: GroupStarts;
  private readonly pairsByPredicate: PackedInts;
  private readonly predicateSizes: PackedInts;
  private readonly objectMarks: PlainBits;
  private readonly triplesByObject: PackedInts;
  private readonly predicatesByObject = {
    get: (row: number): number =>
      this.pairPredicates.get(this.pairOf(this.triplesByObject.get(row))),
  };

  constructor(
    from: ByteReader,
    private readonly counts: TripleCounts,
  ) {
    this.subjectMarks = new PlainBits(from);
    this.pairPredicates = new PackedInts(from);
    this.pairMarks = new PlainBits(from);
    this.objects = new PackedInts(from);
    this.predicateStarts = new GroupStarts(from, counts.predicates, this.pairMarks.ones);
    this.pairsByPredicate = new PackedInts(from);
    this.predicateSizes = new PackedInts(from);
    this.objectMarks = new PlainBits(from);
    this.triplesByObject = new PackedInts(from);
    const byPair = [this.subjectMarks, this.pairPredicates, this.pairsByPredicate];
    const byTriple = [this.pairMarks, this.objects, this.objectMarks, this.triplesByObject];
    check(
      byPair.every(({ length }) => length === this.pairMarks.ones) &&
        byTriple.every(({ length }) => length === counts.triples),
      'the lists of the bitmap triples differ in size',
    );
  }

  match(subject: number, predicate: number, object: number): Matches {
    if (subject >= 0) return this.matchSubject(subject, predicate, object);
    if (object >= 0) return this.matchObject(predicate, object);
    return predicate >= 0 ? this.matchPredicate(predicate) : this.span(0, this.counts.triples);
  }

  private matchSubject(subject: number, predicate: number, object: number): Matches {
    const { pairMarks } = this;
    const [firstPair, endPair] = groupOf(this.subjectMarks, subject);
    if (predicate < 0 && object < 0) {
      return this.span(pairMarks.select(firstPair), pairMarks.select(endPair));
    }
    if (predicate < 0) {
      let pair = firstPair;
      return this.scan(undefined, (block, limit) => {
        for (block.length = 0; pair < endPair && block.length < limit; pair++) {
          const id = this.find(pair, object);
          if (id >= 0) block.ids[block.length++] = id;
        }
      });
    }
    const pair = this.pairPredicates.lowerBound(firstPair, endPair, predicate);
    if (pair === endPair || this.pairPredicates.get(pair) !== predicate) return NO_MATCHES;
    if (object < 0) return this.span(...groupOf(pairMarks, pair));
    const id = this.find(pair, object);
    return id < 0 ? NO_MATCHES : this.span(id, id + 1);
  }

  private matchObject(predicate: number, object: number): Matches {
    let [row, end] = groupOf(this.objectMarks, object);
    if (predicate >= 0) {
      row = bisect(this.predicatesByObject, row, end, predicate);
      end = bisect(this.predicatesByObject, row, end, predicate + 1);
    }
    return this.scan(end - row, (block, limit) => {
      block.length = Math.min(limit, end - row);
      this.triplesByObject.read(row, block.length, block.ids);
      row += block.length;
    });
  }

  private matchPredicate(predicate: number): Matches {
    const { pairMarks } = this;
    let row = this.predicateStarts.startOf(predicate);
    const endRow = Math.min(pairMarks.ones, this.predicateStarts.startOf(predicate + 1));
    let id = 0;
    let end = 0;
    return this.scan(this.predicateSizes.get(predicate), (block, limit) => {
      for (block.length = 0; block.length < limit; block.ids[block.length++] = id++) {
        if (id < end) continue;
        if (row >= endRow) return;
        id = pairMarks.select(this.pairsByPredicate.get(row++));
        check(id >= end, 'pairs are out of order');
        end = Math.min(pairMarks.length, pairMarks.nextOne(id + 1));
      }
    });
  }

  /** The tripleID of a pair with an object, or -1. */
  private find(pair: number, object: number): number {
    const start = this.pairMarks.select(pair);
    const end = Math.min(this.pairMarks.length, this.pairMarks.nextOne(start + 1));
    const id = this.objects.lowerBound(Math.max(0, start), end, object);
    return id < end && this.objects.get(id) === object ? id : -1;
  }

  private pairOf(id: number): number {
    return this.pairMarks.rank(id + 1) - 1;
  }

  private span(start: number, end: number): Span {
    check(start >= 0 && end <= this.counts.triples, 'a triple is out of range');
    return { contiguous: true, start, end, complete: this.complete };
  }

  private scan(size: number | undefined, advance: Scan['advance']): Scan {
    return { contiguous: false, size, advance, complete: this.complete };
  }

  /** The tripleID alone gives all three terms. */
  private readonly complete = ({ ids, subjects, predicates, objects, length }: Block): void => {
    for (let i = 0; i < length; i++) {
      const pair = this.pairOf(ids[i]);
      subjects[i] = this.subjectMarks.rank(pair + 1) - 1;
      predicates[i] = this.pairPredicates.get(pair);
      objects[i] = this.objects.get(ids[i]);
    }
  };
}

function groupOf(marks: PlainBits, group: number): [start: number, end: number] {
  const start = marks.select(group);
  const end = marks.nextOne(start + 1);
  check(start >= 0 && start < end && end <= marks.length, 'a group is out of range');
  return [start, end];
}
