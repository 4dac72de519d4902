/** The ways to walk the quads of a pattern. A negative ID is a wildcard. */

import { check } from '../../succinct/buffers/bytes.js';
import { BLOCK_ROWS, type Block } from '../block.js';
import { NONE } from '../dictionary/layout.js';
import { fillColumn, type Scan, type Span } from '../rdf/rdf-layer.js';
import type { GraphLayer } from './graph-layer.js';

export interface Quads {
  readonly layer: GraphLayer;
  completeTriples(span: Span, block: Block): void;
}

function completeGraphs(layer: GraphLayer, { ids, graphs, length }: Block, graph: number): void {
  if (graph >= 0) fillColumn(graphs, length, graph);
  else for (let row = 0; row < length; row++) graphs[row] = layer.graphOf(ids[row]);
}

/** All the quads of a span of triples. */
export class QuadSpan implements Span {
  readonly contiguous = true;

  constructor(
    private readonly quads: Quads,
    private readonly triples: Span,
    readonly start: number,
    readonly end: number,
    private readonly graph: number,
  ) {}

  complete(block: Block): void {
    this.quads.completeTriples(this.triples, block);
    completeGraphs(this.quads.layer, block, this.graph);
  }
}

/** A stretch of one graph's members, all within a span of triples. */
export class MemberScan implements Scan {
  readonly contiguous = false;
  readonly size: number;

  constructor(
    private readonly quads: Quads,
    private readonly triples: Span,
    private row: number,
    private readonly end: number,
    private readonly graph: number,
  ) {
    this.size = Math.max(0, end - row);
  }

  advance(block: Block, limit: number): void {
    block.length = Math.max(0, Math.min(limit, this.end - this.row));
    this.quads.layer.members.read(this.row, block.length, block.ids);
    this.row += block.length;
  }

  complete(block: Block): void {
    this.quads.completeTriples(this.triples, block);
    fillColumn(block.graphs, block.length, this.graph);
  }
}

/** The members of a small graph, filtered by a bound predicate or object. */
export class FilteredScan implements Scan {
  readonly contiguous = false;
  readonly size = undefined;

  constructor(
    private readonly members: MemberScan,
    private readonly predicate: number,
    private readonly object: number,
  ) {}

  advance(block: Block, limit: number): void {
    const { members, predicate, object } = this;
    do {
      members.advance(block, limit);
      if (block.length === 0) return;
      members.complete(block);
      if (predicate >= 0) block.keepWhere(block.predicates, predicate);
      if (object >= 0) block.keepWhere(block.objects, object);
    } while (block.length === 0);
  }

  complete(): void {
    // Nothing to do: `advance` has already read every term.
  }
}

/** The quads of the triples that a scan of the rdf-layer finds. */
export class TripleScan implements Scan {
  readonly contiguous = false;
  readonly size: number | undefined;
  /**
   * The rows of the last block whose quads did not all fit. Each is four integers: the tripleID and the
   * three columns that the rdf-layer's scan filled.
   */
  private held: number[] | undefined = undefined;
  /** The next quad to return from the first held row. */
  private nextQuad = NONE;

  constructor(
    private readonly layer: GraphLayer,
    private readonly triples: Scan,
    private readonly graph: number,
  ) {
    this.size = graph < 0 && !layer.repeatsTriples ? triples.size : undefined;
  }

  advance(block: Block, limit: number): void {
    do {
      if (this.held) this.resume(this.held, block);
      else this.triples.advance(block, limit);
      if (block.length === 0) return;
      if (this.layer.repeatsTriples) this.spread(block);
      if (this.graph < 0) return;
      completeGraphs(this.layer, block, NONE);
      block.keepWhere(block.graphs, this.graph);
    } while (block.length === 0);
  }

  complete(block: Block): void {
    const { layer } = this;
    const { ids, graphs, length } = block;
    if (layer.repeatsTriples) {
      for (let row = 0; row < length; row++) {
        graphs[row] = ids[row];
        ids[row] = layer.tripleOf(ids[row]);
      }
      this.triples.complete(block);
      for (let row = 0; row < length; row++) ids[row] = graphs[row];
    } else this.triples.complete(block);
    completeGraphs(layer, block, this.graph);
  }

  /** Expands each triple's row into one row per quad, as far as the block has room. */
  private spread(block: Block): void {
    const { layer } = this;
    const { ids, graphs: counts, length } = block;
    let total = 0;
    let rows = 0;
    for (; rows < length && total < BLOCK_ROWS; rows++) {
      const first = this.nextQuad === NONE ? layer.firstQuadOf(ids[rows]) : this.nextQuad;
      const count = layer.endOfTriple(first) - first;
      check(count > 0 && first >= 0 && first + count <= layer.items, 'a quad is out of range');
      counts[rows] = Math.min(count, BLOCK_ROWS - total);
      total += counts[rows];
      this.nextQuad = counts[rows] < count ? first + counts[rows] : NONE;
      ids[rows] = first;
    }
    this.hold(block, this.nextQuad === NONE ? rows : rows - 1);
    block.length = total;
    // From the back, so that no row is overwritten before it is read.
    for (let row = rows - 1; row >= 0; row--) {
      for (let quad = ids[row] + counts[row] - 1, first = ids[row]; quad >= first; quad--) {
        block.move(row, --total);
        ids[total] = quad;
      }
    }
  }

  private hold({ ids, subjects, predicates, objects, length }: Block, first: number): void {
    this.held = first < length ? [] : undefined;
    for (let row = first; row < length; row++) {
      this.held?.push(ids[row], subjects[row], predicates[row], objects[row]);
    }
  }

  private resume(held: readonly number[], block: Block): void {
    block.length = held.length / 4;
    for (let row = 0; row < block.length; row++) {
      block.ids[row] = held[4 * row];
      block.subjects[row] = held[4 * row + 1];
      block.predicates[row] = held[4 * row + 2];
      block.objects[row] = held[4 * row + 3];
    }
  }
}
