/**
 * The archive as one of Comunica's query sources. It takes whole joins of patterns, and their
 * projection.
 */
import type { BindingsStream, FragmentSelectorShape, IQuerySource } from '@comunica/types';
import type * as RDF from '@rdfjs/types';
import type { Queries } from '../query/queries.js';
import { factory } from '../terms/to-rdfjs.js';
import type { Comunica } from './comunica.js';
import { GraphPattern, variablesIn } from './graph-pattern.js';

/** The part of SPARQL's algebra that the source is given. */
type Operation =
  | ({ readonly type: 'pattern' } & RDF.BaseQuad)
  | { readonly type: 'bgp'; readonly patterns: readonly Operation[] }
  | { readonly type: 'join'; readonly input: readonly Operation[] };

const SHAPE = {
  type: 'disjunction',
  children: ['pattern', 'bgp', 'join'].map((type) => ({
    type: 'operation',
    operation: { operationType: 'type', type },
  })),
} as FragmentSelectorShape;

function patternsOf(operation: Operation): RDF.BaseQuad[] {
  if (operation.type === 'pattern') return [operation];
  return (operation.type === 'bgp' ? operation.patterns : operation.input).flatMap(patternsOf);
}

function notOffered(): never {
  throw new Error('Comunica gave the archive an operation that it did not offer to answer');
}

export class ArchiveQuerySource implements IQuerySource {
  readonly referenceValue = 'vrdf';
  readonly queryQuads = notOffered;
  readonly queryBoolean = notOffered;
  readonly queryVoid = notOffered;

  constructor(
    private readonly comunica: Comunica,
    private readonly queries: Queries,
    private readonly defaultVersion: number,
  ) {}

  async getSelectorShape(): Promise<FragmentSelectorShape> {
    return SHAPE;
  }

  async getFilterFactor(): Promise<number> {
    return 0;
  }

  queryBindings(operation: unknown): BindingsStream {
    const { comunica } = this;
    const patterns = patternsOf(operation as Operation);
    const names = new Set(
      patterns.flatMap(({ subject, predicate, object, graph }) =>
        [subject, predicate, object, graph].flatMap(variablesIn),
      ),
    );
    const variables = [...names].map((name) => factory.variable(name));
    const pattern = new GraphPattern(this.queries, patterns, this.defaultVersion);
    function* rows(): Iterable<RDF.Bindings> {
      for (const solution of pattern.solutions(names)) {
        yield comunica.bindings.bindings(
          variables.map((variable) => [variable, solution.get(variable.value) as RDF.Term]),
        );
      }
    }
    const stream = comunica.streamOf(rows());
    const { estimate } = pattern;
    stream.setProperty('metadata', {
      state: comunica.newState(),
      cardinality: {
        type: estimate === 0 ? 'exact' : 'estimate',
        value: patterns.length > 0 ? estimate : 1,
      },
      requestTime: 0,
      variables: variables.map((variable) => ({ variable, canBeUndef: false })),
    });
    return stream;
  }

  toString(): string {
    return 'ArchiveQuerySource';
  }
}
