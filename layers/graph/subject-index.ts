/**
 * Quad patterns where each subject has all its triples in one graph, and the graph layer's items are
 * therefore subjects. QuadIDs are then tripleIDs. This is meant for k²-triples, whose tripleIDs scatter a
 * subject's triples, so that it would otherwise store a graph for each triple.
 */

import { check } from '../../succinct/buffers/bytes.js';
import type { Block } from '../block.js';
import { type Matches, NO_MATCHES, type RdfLayer, type Scan, type Span } from '../rdf/rdf-layer.js';
import { EVERY_TRIPLE } from '../ver/ver-layer.js';
import type { GraphLayer } from './graph-layer.js';

/** Looking a subject up costs about as much as reading this many matches. */
const MATCHES_PER_SUBJECT = 8;
/** Where the rdf-layer does not know the number of matches, a graph of this many subjects is walked. */
const FEW_SUBJECTS = 64;

function completeGraphs(layer: GraphLayer, { subjects, graphs, length }: Block): void {
  for (let row = 0; row < length; row++) graphs[row] = layer.graphOf(subjects[row]);
}

class SubjectSpan implements Span {
  readonly contiguous = true;
  readonly start: number;
  readonly end: number;

  constructor(
    private readonly layer: GraphLayer,
    private readonly triples: Span,
  ) {
    this.start = triples.start;
    this.end = triples.end;
  }

  complete(block: Block): void {
    this.triples.complete(block);
    completeGraphs(this.layer, block);
  }
}

class SubjectScan implements Scan {
  readonly contiguous = false;
  readonly size: number | undefined;

  constructor(
    private readonly layer: GraphLayer,
    private readonly triples: Scan,
  ) {
    this.size = triples.size;
  }

  advance(block: Block, limit: number): void {
    this.triples.advance(block, limit);
  }

  complete(block: Block): void {
    this.triples.complete(block);
    completeGraphs(this.layer, block);
  }
}

/** The rows of one graph among a series of matches. */
class GraphScan implements Scan {
  readonly contiguous = false;
  readonly size = undefined;
  private matches: Matches | undefined = undefined;
  private position = 0;

  constructor(
    private readonly layer: GraphLayer,
    private readonly series: Iterator<Matches, undefined>,
    private readonly graph: number,
  ) {}

  advance(block: Block, limit: number): void {
    for (block.length = 0; block.length === 0; ) {
      if (!this.matches) {
        this.matches = this.series.next().value;
        if (!this.matches) return;
        this.position = this.matches.contiguous ? this.matches.start : 0;
      }
      const { matches } = this;
      if (matches.contiguous) {
        this.position = EVERY_TRIPLE.collect(this.position, matches.end, block, limit);
      } else matches.advance(block, limit);
      if (block.length === 0) this.matches = undefined;
      else {
        matches.complete(block);
        completeGraphs(this.layer, block);
        block.keepWhere(block.graphs, this.graph);
      }
    }
  }

  complete(): void {
    // Nothing to do: every term was read to find the graph.
  }
}

export class SubjectIndex {
  constructor(
    private readonly rdf: RdfLayer,
    private readonly layer: GraphLayer,
  ) {}

  /** A negative ID is a wildcard. */
  match(subject: number, predicate: number, object: number, graph: number): Matches {
    const { layer } = this;
    if (graph >= 0 && subject >= 0 && layer.graphOf(subject) !== graph) return NO_MATCHES;
    const matches = this.rdf.match(subject, predicate, object);
    if (graph < 0 || subject >= 0) {
      return matches.contiguous ? new SubjectSpan(layer, matches) : new SubjectScan(layer, matches);
    }
    const subjects = layer.startOf(graph + 1) - layer.startOf(graph);
    const size = matches.contiguous ? matches.end - matches.start : matches.size;
    const walks =
      size === undefined ? subjects <= FEW_SUBJECTS : subjects * MATCHES_PER_SUBJECT < size;
    return new GraphScan(
      layer,
      walks ? this.bySubject(predicate, object, graph) : [matches].values(),
      graph,
    );
  }

  private *bySubject(
    predicate: number,
    object: number,
    graph: number,
  ): Iterator<Matches, undefined> {
    const { layer } = this;
    for (let row = layer.startOf(graph), end = layer.startOf(graph + 1); row < end; row++) {
      const subject = layer.members.get(row);
      check(subject >= 0 && subject < layer.items, 'a graph has an unknown subject');
      yield this.rdf.match(subject, predicate, object);
    }
  }
}
