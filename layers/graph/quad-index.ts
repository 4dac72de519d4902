/** The matches of quad patterns, from an rdf-layer and a graph layer. Their `ids` are quadIDs. */

import { check } from '../../succinct/buffers/bytes.js';
import { Block } from '../block.js';
import { NONE } from '../dictionary/layout.js';
import { type Matches, NO_MATCHES, type RdfLayer, type Span } from '../rdf/rdf-layer.js';
import type { GraphLayer } from './graph-layer.js';
import { FilteredScan, MemberScan, QuadSpan, TripleScan } from './matches.js';

/** Up to this many quads, reading the graph of each is faster than two searches among the graph's members. */
const FEW_QUADS = 16;
/** Reading a member's triple costs about as much as reading the graphs of this many matches. */
const MATCHES_PER_MEMBER = 2;
/** The number of matches to assume if the rdf-layer does not know it. */
const UNKNOWN_SIZE = 2048;

export class QuadIndex {
  /** A scratch block in which the rdf-layer completes each triple once, however many quads share it. */
  private readonly triples = new Block();

  constructor(
    private readonly rdf: RdfLayer,
    readonly layer: GraphLayer,
  ) {}

  /** A negative ID is a wildcard. */
  match(subject: number, predicate: number, object: number, graph: number): Matches {
    const { layer, rdf } = this;
    const matches = rdf.match(subject, predicate, object);
    if (matches.contiguous) return this.matchSpan(matches, graph);
    if (graph >= 0) {
      const first = layer.startOf(graph);
      const end = layer.startOf(graph + 1);
      if (subject < 0 && (end - first) * MATCHES_PER_MEMBER < (matches.size ?? UNKNOWN_SIZE)) {
        const members = new MemberScan(
          this,
          rdf.match(NONE, NONE, NONE) as Span,
          first,
          end,
          graph,
        );
        return new FilteredScan(members, predicate, object);
      }
    }
    return new TripleScan(layer, matches, graph);
  }

  /** Fills in the triples of ascending quadIDs that lie in a span of the rdf-layer. */
  completeTriples(span: Span, block: Block): void {
    const { layer, triples } = this;
    if (!layer.repeatsTriples) {
      span.complete(block);
      return;
    }
    const { ids, subjects, predicates, objects, length } = block;
    // Until the end, `subjects` has each quad's row among the triples.
    let last = -1;
    for (let row = 0; row < length; row++) {
      const triple = layer.tripleOf(ids[row]);
      if (last < 0 || triple !== triples.ids[last]) triples.ids[++last] = triple;
      subjects[row] = last;
    }
    triples.length = last + 1;
    span.complete(triples);
    for (let row = 0; row < length; row++) {
      predicates[row] = triples.predicates[subjects[row]];
      objects[row] = triples.objects[subjects[row]];
      subjects[row] = triples.subjects[subjects[row]];
    }
  }

  private matchSpan(span: Span, graph: number): Matches {
    if (!(span.start < span.end)) return NO_MATCHES;
    const { layer } = this;
    const start = layer.firstQuadOf(span.start);
    const end = layer.firstQuadOf(span.end);
    check(start >= 0 && start <= end && end <= layer.items, 'a quad is out of range');
    if (graph < 0) return new QuadSpan(this, span, start, end, graph);
    if (end - start <= FEW_QUADS) {
      let inGraph = 0;
      for (let quad = start; quad < end; quad++) if (layer.graphOf(quad) === graph) inGraph++;
      if (inGraph === 0) return NO_MATCHES;
      if (inGraph === end - start) return new QuadSpan(this, span, start, end, graph);
    }
    const { members } = layer;
    let first = layer.startOf(graph);
    let stop = layer.startOf(graph + 1);
    if (!(first < stop)) return NO_MATCHES;
    if (start > 0) first = members.lowerBound(first, stop, start);
    if (end < layer.items) {
      stop = members.lowerBound(first, Math.min(stop, first + end - start), end);
    }
    return new MemberScan(this, span, first, stop, graph);
  }
}
