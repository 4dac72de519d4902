import type * as RDF from '@rdfjs/types';
import { atVersion } from '../../layers/ver/ver-layer.js';
import { VrdfError } from '../common/errors.js';
import type { Queries } from '../query/queries.js';
import type { Results } from '../query/results.js';
import { factory } from '../terms/to-rdfjs.js';
import { constantOf, type MatchTerm } from './match.js';

type Constants = Readonly<
  Partial<Record<'subject' | 'predicate' | 'object' | 'graph', RDF.Term | undefined>>
>;

/** No triple has this for a subject. */
const NO_MATCH: Constants = { subject: factory.defaultGraph() };

function readOnly(): never {
  throw new VrdfError(
    'READ_ONLY',
    'a dataset of an archive cannot be changed. Copy it into a store first.',
  );
}

/**
 * The matches of a pattern at one version. `match` narrows it, and copies
 * nothing.
 */
export class VersionDataset implements RDF.DatasetCore {
  readonly #queries: Queries;
  readonly #version: number;
  readonly #pattern: Constants;
  readonly #quads: Results<RDF.Quad>;
  #size: number | undefined;

  constructor(queries: Queries, version: number, pattern: Constants) {
    this.#queries = queries;
    this.#version = version;
    this.#pattern = pattern;
    this.#quads = queries.mat(pattern, atVersion(version));
  }

  get size(): number {
    this.#size ??= this.#quads.count();
    return this.#size;
  }

  add(): never {
    return readOnly();
  }

  delete(): never {
    return readOnly();
  }

  has({ subject, predicate, object, graph }: RDF.Quad): boolean {
    return (
      [subject, predicate, object, graph].every(constantOf) &&
      this.match(subject, predicate, object, graph).size > 0
    );
  }

  match(...terms: MatchTerm[]): VersionDataset {
    const [subject, predicate, object, graph] = terms.map(constantOf);
    const own = this.#pattern;
    const agree = (a: RDF.Term | undefined, b: RDF.Term | undefined): boolean =>
      !a || !b || a.equals(b);
    const possible =
      agree(own.subject, subject) &&
      agree(own.predicate, predicate) &&
      agree(own.object, object) &&
      agree(own.graph, graph) &&
      (!graph || this.#queries.hasGraph(graph));
    const narrowed = {
      subject: subject ?? own.subject,
      predicate: predicate ?? own.predicate,
      object: object ?? own.object,
      graph: graph ?? own.graph,
    };
    return new VersionDataset(this.#queries, this.#version, possible ? narrowed : NO_MATCH);
  }

  [Symbol.iterator](): Iterator<RDF.Quad> {
    return this.#quads[Symbol.iterator]();
  }
}
