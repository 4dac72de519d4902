/** An archive as an RDF/JS Source, with each version as a graph unless it has graphs of its own. */
import type * as RDF from '@rdfjs/types';
import { atVersion, type VersionTest } from '../../layers/ver/ver-layer.js';
import type { Pattern } from '../query/pattern-resolver.js';
import type { Queries } from '../query/queries.js';
import type { Results } from '../query/results.js';
import { factory } from '../terms/to-rdfjs.js';
import { constantOf, graphOf, type MatchTerm, versionOfGraph } from './match.js';

export type QuadStream = RDF.Stream & AsyncIterable<RDF.Quad>;

/** The platform's way to make a stream that takes quads from `quads` only as they are read. */
export type MakeStream = (quads: Iterable<RDF.Quad>) => QuadStream;

export interface ArchiveSource extends RDF.Source {
  match(
    subject?: MatchTerm,
    predicate?: MatchTerm,
    object?: MatchTerm,
    graph?: MatchTerm,
  ): QuadStream;
  /** The count is exact. */
  countQuads(
    subject?: MatchTerm,
    predicate?: MatchTerm,
    object?: MatchTerm,
    graph?: MatchTerm,
  ): number;
}

const NOTHING: Results<RDF.Quad> = {
  count: () => 0,
  [Symbol.iterator]: () => [][Symbol.iterator](),
};

export class VersionedSource implements ArchiveSource {
  readonly #queries: Queries;
  readonly #makeStream: MakeStream;
  readonly #version: VersionTest;

  constructor(queries: Queries, makeStream: MakeStream, version: number) {
    this.#version = atVersion(version);
    this.#queries = queries;
    this.#makeStream = makeStream;
  }

  match(...terms: MatchTerm[]): QuadStream {
    return this.#makeStream(this.#find(terms));
  }

  countQuads(...terms: MatchTerm[]): number {
    return this.#find(terms).count();
  }

  #find(terms: MatchTerm[]): Results<RDF.Quad> {
    const [subject, predicate, object, graph] = terms.map(constantOf);
    const pattern = { subject, predicate, object };
    if (this.#queries.store.graphs) {
      if (graph && !this.#queries.hasGraph(graph)) return NOTHING;
      return this.#queries.mat({ ...pattern, graph }, this.#version);
    }
    if (!graph) return this.#inEveryGraph(pattern);
    if (graph.termType === 'DefaultGraph') return this.#inDefaultGraph(pattern);
    const version = versionOfGraph(this.#queries, graph);
    if (version === undefined) return NOTHING;
    return this.#queries.mat(pattern, atVersion(version), undefined, graph as RDF.NamedNode);
  }

  #inDefaultGraph(pattern: Pattern): Results<RDF.Quad> {
    return this.#queries.mat(pattern, this.#version);
  }

  #inEveryGraph(pattern: Pattern): Results<RDF.Quad> {
    const queries = this.#queries;
    const inDefault = this.#inDefaultGraph(pattern);
    return {
      count: () =>
        queries
          .changes(pattern)
          .reduce(
            (sum, { version, added, removed }) =>
              sum + (added - removed) * (queries.store.versions.count - version),
            inDefault.count(),
          ),
      *[Symbol.iterator](): Iterator<RDF.Quad> {
        yield* inDefault;
        for (const { quad, versions } of queries.ver(pattern, undefined)) {
          for (const [first, last] of versions) {
            for (let version = first; version <= last; version++) {
              yield factory.quad(quad.subject, quad.predicate, quad.object, graphOf(version));
            }
          }
        }
      },
    };
  }
}
