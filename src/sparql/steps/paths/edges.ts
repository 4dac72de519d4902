/** The triples that one link of a path can step along. */

import { GRAPH, OBJECT, PREDICATE, SUBJECT } from '../../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../../layers/dictionary/layout.js';
import { type Reader, SETS } from '../../../query/join/matches.js';
import { PatternReader } from '../../../query/join/pattern-reader.js';
import { RowIndex } from '../../../query/join/row-index.js';
import { Found, Rows, UNBOUND } from '../../../query/join/rows.js';
import { ALL_VERSIONS } from '../../../query/join/version-sets.js';
import { factory } from '../../../terms/to-rdfjs.js';
import { patternOf } from '../../plan/lower-patterns.js';
import type { Source } from '../../plan/plan.js';
import type { Surroundings } from '../../surroundings.js';
import { constant, variable } from '../../syntax/algebra.js';
import { VERSION_PREDICATES, valueOfFact } from '../../values/version-facts.js';
import { atomOf } from '../patterns.js';
import type { Link } from './automaton.js';

/** Takes a node, and the set of versions at which it is linked. It returns true to stop the search. */
export type Visit = (node: number, set: number) => boolean;

/** Reads the graph of versions, as `PatternReader` reads the others. */
class FactReader implements Reader {
  readonly keys = new Int32Array(SETS).fill(UNBOUND);
  readonly found = new Found();
  private readonly rows = Rows.ofWidth(3);
  private readonly indexes: RowIndex[] = [];

  constructor({ terms, run }: Surroundings, { path }: Link) {
    const { versions } = run.store;
    for (const [iri, fact] of VERSION_PREDICATES) {
      if (path.type === 'link' && path.iri.value !== iri) continue;
      const predicate = terms.idOfTerm(factory.namedNode(iri));
      for (const { index } of versions.rows) {
        const value = valueOfFact(versions, fact, index);
        const triple = value ? [terms.idOfVersion(index), predicate, terms.idOf(value)] : [];
        this.rows.append(
          triple.map((id) => Int32Array.of(id)),
          Math.sign(triple.length),
        );
      }
    }
  }

  seek(): void {
    const place = [SUBJECT, OBJECT].find((own) => this.keys[own] !== UNBOUND);
    if (place === undefined) this.found.show(this.rows);
    else (this.indexes[place] ??= new RowIndex(this.rows, [place])).find(this.keys, this.found);
  }

  more(): void {
    // `seek` finds all that there is.
  }
}

const [FROM, VIA, TO] = [' from', ' via', ' to'].map(variable);

/** The edges of a link in one graph. */
export class Edges {
  private readonly reader: Reader;
  /** The places of the node that an edge starts at, and of the one that it leads to. */
  private readonly from: number;
  private readonly to: number;
  private readonly excluded: ReadonlySet<number> | undefined;
  private readonly hasSets: boolean;
  private readonly hasGraph: boolean;

  constructor(
    private readonly around: Surroundings,
    link: Link,
    source: Source | 'versions',
  ) {
    const { path, isBackward } = link;
    [this.from, this.to] = isBackward ? [OBJECT, SUBJECT] : [SUBJECT, OBJECT];
    const iris = path.type === 'other' ? path.iris : [];
    this.excluded =
      iris.length > 0 ? new Set(iris.map((iri) => around.terms.idOfTerm(iri))) : undefined;
    this.hasSets = source !== 'versions' && typeof source.at !== 'number';
    this.hasGraph = source !== 'versions' && typeof source.graph === 'string';
    if (source === 'versions') this.reader = new FactReader(around, link);
    else {
      const slots = [FROM, path.type === 'link' ? constant(path.iri) : VIA, TO];
      const atom = atomOf(around, patternOf(around.queries, slots, source), source);
      const places = (1 << SUBJECT) | (1 << OBJECT) | (this.excluded ? 1 << PREDICATE : 0);
      this.reader = new PatternReader(around.run, atom, places);
    }
  }

  /**
   * Visits the nodes that `node` is linked with; for NONE, each node that is linked with any. `graph` is the
   * term of the source's variable. Returns the number of edges that it has read.
   */
  visit(node: number, graph: number, visit: Visit): number {
    const { reader, excluded, hasSets } = this;
    const { found, keys } = reader;
    keys[this.from] = node === NONE ? UNBOUND : node;
    if (this.hasGraph) keys[GRAPH] = graph;
    let count = 0;
    for (reader.seek(); ; reader.more()) {
      const { columns } = found.rows;
      const nodes = columns[node === NONE ? this.from : this.to];
      for (let at = found.at; at < found.end; at++, count++) {
        if (excluded?.has(columns[PREDICATE][at])) continue;
        if (visit(nodes[at], hasSets ? columns[SETS][at] : ALL_VERSIONS)) return count;
      }
      if (!found.hasMore) return count;
      // A node's edges are read without a pause.
      if (found.end - found.at > 1000) this.around.checkTime();
    }
  }
}
