/**
 * Named graphs. A **quad** is a triple in one graph. The quads are numbered in the order of their
 * tripleIDs, and the ver-layer of an archive that has this layer uses these **quadIDs**. Graph 0 is the
 * default graph. In the toy archive, with its second triple in two graphs:
 *
 *     quadID            0 1 2 3 4 5        graph      0     1       2
 *     first of triple   1 1 0 1 1 1        members    0     1       2 3 4 5
 *     graph             0 1 2 2 2 2        starts     0     1       2       6
 *
 * The first row is left out if no triple is in two graphs. The graphs are stored once for each run
 * where that is smaller, as it is when a graph holds all that is said of its subjects.
 *
 * The layer's **items** are quads, as here; or subjects, as `subject-index.ts` explains.
 *
 * Space for each quad: at most 1.5 + log(graphs) bits, and a gap code among its graph's members.
 * Time: O(1) from a quad to its triple and its graph, and O(log n) to enter a graph at any quad.
 */

import type { Bitsequence } from '../../succinct/bits/bitsequence.js';
import { readBitsequence } from '../../succinct/bits/registry.js';
import { type ByteReader, check, codecNamed } from '../../succinct/buffers/bytes.js';
import { GapSequence } from '../../succinct/integers/gap-sequence.js';
import { Offsets } from '../../succinct/integers/offsets.js';
import { PackedInts } from '../../succinct/integers/packed-ints.js';
import { NONE } from '../dictionary/layout.js';

export const DEFAULT_GRAPH = 0;

export interface GraphCounts {
  readonly quads: number;
  /** The dictionary's counts. */
  readonly subjects: number;
  readonly terms: number;
}

/** What a layer's items are, for each codec. */
const ITEMS = { members: 'quads', subjects: 'subjects' } as const;

export type NamedGraphs = Pick<GraphLayer, 'graphs' | 'keyOf' | 'graphNamed'>;

export class GraphLayer {
  readonly triples: number;
  readonly items: number;
  readonly bySubject: boolean;
  /** The number of graphs, including the default graph. */
  readonly graphs: number;
  /** The items, by graph and then ascending. */
  readonly members: GapSequence;
  private readonly names: Bitsequence;
  private readonly tripleMarks: Bitsequence | undefined;
  private readonly runMarks: Bitsequence | undefined;
  private readonly runGraphs: PackedInts;
  private readonly starts: Offsets;

  constructor(codec: string, from: ByteReader, counts: GraphCounts) {
    const kind = codecNamed(ITEMS, codec);
    const items = counts[kind];
    const readMarks = (): Bitsequence | undefined =>
      from.uint(1) === 1 ? readBitsequence(from) : undefined;
    this.names = readBitsequence(from);
    this.tripleMarks = readMarks();
    this.runMarks = readMarks();
    this.runGraphs = new PackedInts(from);
    this.starts = new Offsets(from);
    this.members = new GapSequence(from);
    this.items = items;
    this.bySubject = kind === 'subjects';
    this.triples = this.tripleMarks?.ones ?? counts.quads;
    this.graphs = this.names.ones + 1;
    check(
      [this.tripleMarks, this.runMarks, this.members].every(
        (list) => (list?.length ?? items) === items,
      ) &&
        this.runGraphs.length === (this.runMarks?.ones ?? items) &&
        this.names.length === counts.terms &&
        !(this.bySubject && this.tripleMarks) &&
        this.starts.length === this.graphs + 1,
      'the lists of its graphs differ in size',
    );
  }

  /** Whether some triple is in several graphs. If not, quadIDs are tripleIDs. */
  get repeatsTriples(): boolean {
    return this.tripleMarks !== undefined;
  }

  /** The dictionary key of a graph's name; NONE for the default graph. */
  keyOf(graph: number): number {
    return graph === DEFAULT_GRAPH ? NONE : this.names.select(graph - 1);
  }

  /** The graph that a dictionary key names, or NONE. */
  graphNamed(key: number): number {
    return this.names.access(key) ? this.names.rank(key) + 1 : NONE;
  }

  /** Returns the first quad of a triple. For the triple after the last, returns the number of quads. */
  firstQuadOf(triple: number): number {
    return this.tripleMarks ? this.tripleMarks.select(triple) : triple;
  }

  /** The first quad after `quad` that has another triple. */
  endOfTriple(quad: number): number {
    return this.tripleMarks ? this.tripleMarks.nextOne(quad + 1) : quad + 1;
  }

  tripleOf(quad: number): number {
    return this.tripleMarks ? this.tripleMarks.rank(quad + 1) - 1 : quad;
  }

  graphOf(item: number): number {
    return this.runGraphs.get(this.runMarks ? this.runMarks.rank(item + 1) - 1 : item);
  }

  /** Returns where a graph starts in `members`. For the graph after the last, returns the number of members. */
  startOf(graph: number): number {
    const start = this.starts.get(graph);
    check(start >= 0 && start <= this.items, 'a graph is out of range');
    return start | 0;
  }
}
