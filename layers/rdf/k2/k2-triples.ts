/**
 * k²-triples+ (Álvarez-García, Brisaboa, Fernández, Martínez-Prieto and Navarro, 2015).
 *
 * Each predicate is a matrix of subjects × objects, stored as a k²-tree: a node has a bit for each
 * of its k² squares, set if the square holds a triple, and the j-th one of a level owns the j-th
 * node of the next. The toy archive is two trees of one leaf each:
 *
 *     predicate 0   0 1 1    tripleIDs 0 1        predicate 1   1 0 0    tripleID 3
 *                   0 1 0              2                        0 0 1             4
 *
 * Two things depart from the paper. Each level holds the nodes of all trees, predicate by
 * predicate, so a tree costs no header and its root is the node with the predicate's number. And
 * the triples are numbered in leaf order, which makes `?P?` and `???` spans: they are read from the
 * leaves up, so that a ver-layer can skip.
 *
 * A row or a column costs a rank for each node that its band crosses.
 */
import { PlainBits } from '../../../succinct/bits/plain.js';
import { type ByteReader, check } from '../../../succinct/buffers/bytes.js';
import type { Matches, RdfLayer, TripleCounts } from '../rdf-layer.js';
import { type Level, levelsFor } from './geometry.js';
import { Leaves } from './leaves.js';
import { BandScan, LeafSpan, type Trees } from './matches.js';
import { PredicateLists } from './predicate-lists.js';

export class K2Triples implements RdfLayer, Trees {
  readonly levels: Level[];
  readonly nodes: PlainBits[];
  readonly leaves: Leaves;
  private readonly bySubject: PredicateLists;
  private readonly byObject: PredicateLists;

  constructor(
    from: ByteReader,
    private readonly counts: TripleCounts,
  ) {
    this.levels = levelsFor(counts, from.uint());
    this.bySubject = new PredicateLists(from, counts.subjects);
    let count = counts.predicates;
    this.nodes = this.levels.map(({ bits }) => {
      const level = new PlainBits(from);
      check(level.length === count * 4 ** bits, 'a level of the trees has the wrong size');
      count = level.ones;
      return level;
    });
    this.leaves = new Leaves(from, counts.triples);
    check(this.leaves.count === count, 'leaves are missing');
    this.byObject = new PredicateLists(from, counts.objects);
  }

  match(subject: number, predicate: number, object: number): Matches {
    if (subject >= 0 || object >= 0) {
      return new BandScan(this, subject, this.predicatesOf(subject, predicate, object), object);
    }
    if (predicate < 0) return new LeafSpan(this, 0, this.counts.triples);
    return new LeafSpan(this, this.firstTripleOf(predicate), this.firstTripleOf(predicate + 1));
  }

  private predicatesOf(subject: number, predicate: number, object: number): number[] {
    if (predicate >= 0) return [predicate];
    if (object < 0) return this.bySubject.of(subject);
    if (subject < 0) return this.byObject.of(object);
    const ofObject = new Set(this.byObject.of(object));
    return this.bySubject.of(subject).filter((shared) => ofObject.has(shared));
  }

  private firstTripleOf(predicate: number): number {
    if (predicate === this.counts.predicates) return this.counts.triples;
    let node = predicate;
    for (let level = 0; level < this.levels.length; level++) {
      node = this.nodes[level].rank(node * (1 << (2 * this.levels[level].bits)));
    }
    this.leaves.moveTo(node);
    check(
      this.leaves.start >= 0 && this.leaves.start < this.counts.triples,
      'a leaf is out of range',
    );
    return this.leaves.start;
  }
}
