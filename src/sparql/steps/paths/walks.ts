import { NONE } from '../../../../layers/dictionary/layout.js';
import { IntList } from '../../../../succinct/buffers/int-list.js';
import { TupleMap } from '../../../../succinct/buffers/tuple-map.js';
import { ALL_VERSIONS, NO_VERSION } from '../../../query/join/version-sets.js';
import type { Op } from '../../plan/plan.js';
import type { Surroundings } from '../../surroundings.js';
import type { Path } from '../../syntax/algebra.js';
import { MemoryAccount } from '../memory.js';
import { type Automaton, automatonOf, type Link } from './automaton.js';
import { Edges } from './edges.js';

/** A breadth-first search from one node. It can stop at any point, and go on for a later row. */
export interface Walk {
  readonly id: number;
  readonly graph: number;
  /** Node, state, set, node...: what is still to be expanded, from `head` on. */
  readonly queue: number[];
  head: number;
  /** Node, set, node...: the ends that it has reached. A node comes again only with other versions. */
  readonly ends: number[];
}

export function isOver({ queue, head }: Walk): boolean {
  return head === queue.length;
}

/** Stands for a state, where a node has been reached as an end. */
const END = -1;
const BYTES_PER_VISIT = 100;
const BYTES_PER_WALK = 300;
/** Old walks are forgotten once they have more visits than this, and far more than the longest of them. */
const KEPT_VISITS = 1 << 19;
const ANY_LINKS: readonly Link[] = [false, true].map((isBackward) => ({
  path: { type: 'other', iris: [] },
  isBackward,
}));

/** The walks along a path in one direction. They are kept, so that no node is walked from twice. */
export class Walks {
  /** The edges that they have read so far. */
  work = 0;
  private readonly automaton: Automaton;
  private readonly account: MemoryAccount;
  /** By link, its edges in each graph. */
  private readonly edges = new Map<Link, readonly Edges[]>();
  /** Numbers the pairs of a start and a graph, and the triples of a walk, a node and a state. */
  private starts = new TupleMap(2);
  private visits = new TupleMap(3);
  private walks: Walk[] = [];
  /** For each visit, the versions at which it has been made. */
  private readonly visited = new IntList();
  private longest = 0;
  /** What `reach` works with. */
  private walk: Walk | undefined = undefined;
  private state = 0;
  private set = NO_VERSION;

  constructor(
    private readonly around: Surroundings,
    private readonly op: Op<'path'>,
    path: Path,
  ) {
    this.automaton = automatonOf(path);
    this.account = new MemoryAccount(around.run, 'the nodes of a path');
  }

  /** The walk from a node. Other walks may be forgotten, and must not be used after this. */
  from(node: number, graph: number): Walk {
    this.starts.key[0] = node;
    this.starts.key[1] = graph;
    return this.walks[this.starts.find()] ?? this.start(node, graph);
  }

  /** Expands the next node of a walk that is not over. */
  advance(walk: Walk): void {
    const { queue } = walk;
    const { links, states } = this.automaton;
    const node = queue[walk.head++];
    const { moves } = states[queue[walk.head++]];
    const before = this.visits.size;
    this.set = queue[walk.head++];
    this.walk = walk;
    let work = 1;
    for (let move = 0; move < moves.length; move++) {
      this.state = moves[move][1];
      for (const edges of this.edgesOf(links[moves[move][0]])) {
        work += edges.visit(node, walk.graph, this.reach);
      }
    }
    this.work += work;
    this.around.run.fuel -= 4 * work;
    this.longest = Math.max(this.longest, queue.length);
    this.account.spend(BYTES_PER_VISIT * (this.visits.size - before));
  }

  /** The versions at which a walk has reached a node as an end, so far. */
  versionsTo(walk: Walk, node: number): number {
    this.setKey(walk, node, END);
    const visit = this.visits.find();
    return visit < 0 ? NO_VERSION : this.visited.items[visit];
  }

  /** Each node from which a walk may reach an end. */
  allStarts(graph: number): Int32Array {
    const { links, states } = this.automaton;
    const nodes = new TupleMap(1);
    const add = (node: number): boolean => {
      nodes.key[0] = node;
      nodes.add();
      return false;
    };
    for (const link of states[0].accepts ? ANY_LINKS : states[0].moves.map(([own]) => links[own])) {
      for (const edges of this.edgesOf(link)) this.around.run.fuel -= edges.visit(NONE, graph, add);
    }
    return nodes.tuples.subarray(0, nodes.size);
  }

  private start(node: number, graph: number): Walk {
    const { run } = this.around;
    const isLarge = this.visits.size > KEPT_VISITS || !run.canSpend(0);
    if (isLarge && this.visits.size > 2 * this.longest) this.forget();
    this.starts.key[0] = node;
    this.starts.key[1] = graph;
    const walk = {
      id: this.starts.add(),
      graph,
      queue: [node, 0, ALL_VERSIONS],
      head: 0,
      ends: [],
    };
    this.walks.push(walk);
    this.account.spend(BYTES_PER_WALK);
    this.note(walk, node, 0, ALL_VERSIONS);
    if (this.automaton.states[0].accepts) {
      this.addEnd(walk, node, this.op.needsNodes ? this.versionsWith(node, graph) : ALL_VERSIONS);
    }
    return walk;
  }

  private forget(): void {
    this.account.clear();
    [this.starts, this.visits, this.walks] = [new TupleMap(2), new TupleMap(3), []];
    this.visited.length = this.longest = 0;
  }

  /** The versions at which a term is the subject or the object of a triple. */
  private versionsWith(node: number, graph: number): number {
    const { sets } = this.around.run;
    let versions = NO_VERSION;
    const add = (_: number, set: number): boolean =>
      (versions = sets.unite(versions, set)) === ALL_VERSIONS;
    for (const link of ANY_LINKS) {
      if (versions !== ALL_VERSIONS) {
        for (const edges of this.edgesOf(link)) edges.visit(node, graph, add);
      }
    }
    return versions;
  }

  private edgesOf(link: Link): readonly Edges[] {
    let edges = this.edges.get(link);
    if (!edges) {
      edges = this.op.sources.map((source) => new Edges(this.around, link, source));
      this.edges.set(link, edges);
    }
    return edges;
  }

  private readonly reach = (node: number, linked: number): boolean => {
    const { state } = this;
    const walk = this.walk as Walk;
    const { accepts, moves } = this.automaton.states[state];
    const set = this.around.run.sets.intersect(this.set, linked);
    const added = moves.length > 0 ? this.note(walk, node, state, set) : set;
    if (added === NO_VERSION) return false;
    if (moves.length > 0) walk.queue.push(node, state, added);
    if (accepts) this.addEnd(walk, node, added);
    return false;
  };

  private addEnd(walk: Walk, node: number, set: number): void {
    const added = this.note(walk, node, END, set);
    if (added !== NO_VERSION) walk.ends.push(node, added);
  }

  /** Notes a visit at some versions, and returns those at which it is new. */
  private note(walk: Walk, node: number, state: number, set: number): number {
    const { visited } = this;
    const { sets } = this.around.run;
    this.setKey(walk, node, state);
    const visit = this.visits.add();
    if (visit === visited.length) visited.push(NO_VERSION);
    const added = sets.subtract(set, visited.items[visit]);
    visited.items[visit] = sets.unite(visited.items[visit], added);
    return added;
  }

  private setKey({ id }: Walk, node: number, state: number): void {
    const { key } = this.visits;
    key[0] = id;
    key[1] = node;
    key[2] = state;
  }
}
