/**
 * Gives anonymous nodes labels that depend on their surroundings, and not on their place in a file.
 *
 * The graph has a vertex for each node, and one for each statement that joins nodes; an edge says
 * in which place of its statement a node stands. A vertex starts with the hash of its named
 * surroundings. Then:
 *
 * 1. Leaves are peeled off, each adding its hash to its neighbour's, until every connected part is
 *    one vertex (most are trees: lists, restrictions) or a core of cycles.
 * 2. A core's vertices are told apart by a few rounds of colour refinement, and ordered by a
 *    breadth-first walk from the rarest colour. Their labels come from the hash of that walk.
 * 3. Labels flow back out: a peeled vertex's comes from its neighbour's and its own hash.
 *
 * So a connected part keeps all its labels until something in it changes. A label that is taken is
 * hashed again with a count: equal siblings stay apart, whatever the hashes do. Time: O(n log n).
 * Only in a core whose vertices look alike for REFINEMENTS steps around, without being symmetric,
 * can the order of the file show in the labels.
 */

import { IntList } from '../../../../succinct/buffers/int-list.js';
import type { ListInterner } from '../../../../succinct/buffers/list-interner.js';
import { compareHashes, Hash64 } from '../../../../succinct/codes/hash64.js';
import { groupStarts, sortedOrder } from '../../../../succinct/sorting/counting-sort.js';

const REFINEMENTS = 24;

export interface NodeGraph {
  /** The hash of each vertex, as a pair of integers. The labeller overwrites it. */
  readonly hashes: Int32Array;
  /**
   * Edge e joins the vertices ends[2e] and ends[2e + 1]; so half-edge h leads from ends[h] to
   * ends[h ^ 1].
   */
  readonly ends: Int32Array;
  readonly places: Int32Array;
}

export class Labeller {
  private readonly hash = new Hash64();
  private readonly count: number;
  /** The half-edges that leave vertex v are halves[starts[v]] to halves[starts[v + 1] - 1]. */
  private readonly starts: Int32Array;
  private readonly halves: Int32Array;
  /** For a peeled vertex, its half-edge towards the centre; otherwise -1. */
  private readonly inward: Int32Array;
  /** A core vertex's place in a walk, + 1. */
  private readonly visits: Int32Array;
  private readonly labels: Int32Array;

  /**
   * After `run`: `centres` holds the first vertex of each vertex's connected part, and `shapes` holds the
   * part's hash at that first vertex.
   */
  readonly centres: Int32Array;
  readonly shapes: Int32Array;

  /**
   * `taken` holds the labels that are in use, and each new label is added to it. For each node, `copies`
   * counts the connected parts with the same shape as the node's that are labelled elsewhere.
   */
  constructor(
    private readonly graph: NodeGraph,
    private readonly taken: ListInterner,
    private readonly copies?: Int32Array,
  ) {
    this.count = graph.hashes.length / 2;
    this.starts = groupStarts(graph.ends, this.count);
    this.halves = sortedOrder(graph.ends, this.starts);
    this.inward = new Int32Array(this.count).fill(-1);
    this.visits = new Int32Array(this.count);
    this.labels = new Int32Array(2 * this.count);
    this.centres = new Int32Array(this.count);
    this.shapes = new Int32Array(2 * this.count);
  }

  /** Returns a distinct label for each vertex, as a pair of integers. */
  run(): Int32Array {
    const { hash, inward, labels } = this;
    const { hashes, ends, places } = this.graph;
    const peeled = this.peel();
    for (let vertex = 0; vertex < this.count; vertex++) {
      if (inward[vertex] < 0 && this.visits[vertex] === 0) this.labelCore(vertex);
    }
    for (const vertex of peeled.reverse()) {
      const half = inward[vertex];
      this.centres[vertex] = this.centres[ends[half ^ 1]];
      hash
        .reset()
        .addFrom(labels, ends[half ^ 1])
        .add(places[half >> 1])
        .addFrom(hashes, vertex);
      this.claim(vertex);
    }
    return labels;
  }

  /** Peels leaves in rounds from the outside in, so that a tree always ends at its centre. */
  private peel(): Int32Array {
    const { starts, inward } = this;
    const { hashes, ends, places } = this.graph;
    const degrees = starts.subarray(1).map((end, vertex) => end - starts[vertex]);
    const queue = new IntList();
    const peeled = new IntList();
    for (let vertex = 0; vertex < this.count; vertex++) {
      if (degrees[vertex] === 1) queue.push(vertex);
    }
    for (let next = 0; next < queue.length; next++) {
      const vertex = queue.items[next];
      // All leaves are nodes, so a tree has one centre; it has lost its last neighbour by now.
      if (degrees[vertex] === 0) continue;
      this.forEachEdge(vertex, (half) => (inward[vertex] = half));
      const neighbour = ends[inward[vertex] ^ 1];
      this.hash
        .reset()
        .add(places[inward[vertex] >> 1])
        .addFrom(hashes, vertex)
        .sumInto(hashes, neighbour);
      peeled.push(vertex);
      if (--degrees[neighbour] === 1) queue.push(neighbour);
    }
    return peeled.view();
  }

  /** Visits the half-edges to neighbours that are not peeled. */
  private forEachEdge(vertex: number, visit: (half: number, neighbour: number) => void): void {
    for (let i = this.starts[vertex]; i < this.starts[vertex + 1]; i++) {
      const neighbour = this.graph.ends[this.halves[i] ^ 1];
      if (this.inward[neighbour] < 0) visit(this.halves[i], neighbour);
    }
  }

  private labelCore(member: number): void {
    const { hash, visits } = this;
    const { hashes, places } = this.graph;
    let core = this.walk(member);
    if (core.length > 1) {
      this.refine(core);
      for (const vertex of core) visits[vertex] = 0;
      core = this.walk(this.rarest(core));
    }
    const shape = new Int32Array(2);
    for (const vertex of core) {
      hash.reset().add(visits[vertex]).addFrom(hashes, vertex).sumInto(shape, 0);
      this.forEachEdge(vertex, (half, neighbour) =>
        hash
          .reset()
          .add(visits[vertex])
          .add(places[half >> 1])
          .add(visits[neighbour])
          .sumInto(shape, 0),
      );
    }
    this.shapes.set(shape, 2 * member);
    const before = this.copiesOf(member);
    for (const vertex of core) {
      this.centres[vertex] = member;
      hash.reset().addFrom(shape, 0).add(visits[vertex]);
      // Continue as `claim` would have, if it had met those copies itself.
      if (before > 0) hash.add(0).add(before + 1);
      this.claim(vertex);
    }
  }

  private copiesOf(vertex: number): number {
    const { copies, graph } = this;
    if (!copies) return 0;
    // The neighbours of a statement's vertex are nodes.
    return copies[
      vertex < copies.length ? vertex : graph.ends[this.halves[this.starts[vertex]] ^ 1]
    ];
  }

  /** Breadth first; neighbours in the order of their places and colours. */
  private walk(start: number): number[] {
    const { hashes, ends, places } = this.graph;
    const order = [start];
    this.visits[start] = 1;
    for (const vertex of order) {
      const edges: number[] = [];
      this.forEachEdge(vertex, (half) => edges.push(half));
      edges.sort(
        (a, b) =>
          places[a >> 1] - places[b >> 1] || compareHashes(hashes, ends[a ^ 1], ends[b ^ 1]),
      );
      for (const half of edges) this.visits[ends[half ^ 1]] ||= order.push(ends[half ^ 1]);
    }
    return order;
  }

  private refine(core: readonly number[]): void {
    const { hash } = this;
    const { hashes, places } = this.graph;
    const around = new Int32Array(2 * core.length);
    for (let round = Math.min(REFINEMENTS, core.length); round > 0; round--) {
      around.fill(0);
      core.forEach((vertex, i) => {
        this.forEachEdge(vertex, (half, neighbour) =>
          hash
            .reset()
            .add(places[half >> 1])
            .addFrom(hashes, neighbour)
            .sumInto(around, i),
        );
      });
      core.forEach((vertex, i) =>
        hash.reset().addFrom(hashes, vertex).addFrom(around, i).storeIn(hashes, vertex),
      );
    }
  }

  private rarest(core: number[]): number {
    const { hashes } = this.graph;
    core.sort((a, b) => compareHashes(hashes, a, b));
    let best = { vertex: core[0], size: core.length };
    for (let start = 0, end = 0; start < core.length; start = end) {
      while (end < core.length && compareHashes(hashes, core[start], core[end]) === 0) end++;
      if (end - start < best.size) best = { vertex: core[start], size: end - start };
    }
    return best.vertex;
  }

  /** Makes the current hash the vertex's label, or the first free one that follows from it. */
  private claim(vertex: number): void {
    const { hash, labels, taken } = this;
    for (;;) {
      hash.storeIn(labels, vertex);
      const label = taken.intern(labels, 2 * vertex, 2 * vertex + 2);
      const uses = taken.uses.items[label];
      if (uses === 1) return;
      hash.add(uses);
    }
  }
}
