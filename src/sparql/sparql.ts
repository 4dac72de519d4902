/** Answers a SPARQL query through Comunica. */
import type * as RDF from '@rdfjs/types';
import { messageOf, VrdfError } from '../errors.js';
import type { Queries } from '../query/queries.js';
import { versionOfGraph } from '../rdfjs/match.js';
import { DEFAULT_BASE } from '../terms/canonical.js';
import { factory } from '../terms/to-rdfjs.js';
import { loadComunica } from './comunica.js';
import { nodesOf, parseQuery } from './parse.js';
import { ArchiveQuerySource } from './query-source.js';
import type { SparqlOptions, SparqlResult } from './types.js';

/** Comunica puts this before the label of each blank node of its first source. */
const SOURCE_PREFIX = 'bc_0_';

function restored<Term extends RDF.Term>(term: Term): Term {
  if (term.termType === 'BlankNode' && term.value.startsWith(SOURCE_PREFIX)) {
    return factory.blankNode(term.value.slice(SOURCE_PREFIX.length)) as RDF.Term as Term;
  }
  if (term.termType !== 'Quad') return term;
  const { subject, predicate, object } = term as RDF.Quad;
  return factory.quad(restored(subject), predicate, restored(object)) as RDF.Term as Term;
}

function explained(error: unknown): unknown {
  return error instanceof VrdfError
    ? error
    : new VrdfError('BAD_QUERY', `the query failed: ${messageOf(error)}`, { cause: error });
}

/** Runs the query when it is iterated, once. */
async function* streamed<Item, Row>(
  execute: () => Promise<AsyncIterable<Item> & { destroy(): void }>,
  convert: (item: Item) => Row,
): AsyncIterable<Row> {
  let stream: Awaited<ReturnType<typeof execute>> | undefined;
  try {
    stream = await execute();
    for await (const item of stream) yield convert(item);
  } catch (error) {
    throw explained(error);
  } finally {
    stream?.destroy();
  }
}

function rowOf(bindings: RDF.Bindings): Record<string, RDF.Term> {
  const entries: [string, RDF.Term][] = [];
  bindings.forEach((term, variable) => entries.push([variable.value, restored(term)]));
  return Object.fromEntries(entries);
}

export async function runSparql(
  queries: Queries,
  text: string,
  { at, base = DEFAULT_BASE }: SparqlOptions,
): Promise<SparqlResult> {
  const version = queries.store.guard(() => queries.selectors.resolve(at));
  const comunica = loadComunica();
  const { query, algebra } = await parseQuery(comunica, text, base);
  const graphs = [...nodesOf(algebra)].flatMap((node) =>
    node.type === 'from' ? [node.default, node.named].flat() : [node.graph],
  ) as (RDF.Term | undefined)[];
  const unknown = graphs.flatMap((graph) =>
    graph?.termType === 'NamedNode' &&
    versionOfGraph(queries, graph) === undefined &&
    !queries.hasGraph(graph)
      ? [graph.value]
      : [],
  );
  const warnings = [...new Set(unknown)].map(
    (name) => `the graph <${name}> is empty: it names no version, as <version:0> does.`,
  );
  const context = {
    '@comunica/bus-query-operation:querySources': [
      { source: new ArchiveQuerySource(comunica, queries, version) },
    ],
    baseIRI: base,
    readOnly: true,
  };
  try {
    // From the text again, as the algebra has lost the query's BASE.
    const result = await comunica.engine.query(query, context as never);
    if (result.resultType === 'boolean') {
      return { type: 'ask', value: await result.execute(), warnings };
    }
    if (result.resultType === 'quads') {
      return { type: 'graph', quads: streamed(() => result.execute(), restored), warnings };
    }
    if (result.resultType !== 'bindings') throw new Error('it has no result');
    const variables = (await result.metadata()).variables.map((variable) => variable.value);
    return { type: 'select', variables, rows: streamed(() => result.execute(), rowOf), warnings };
  } catch (error) {
    throw explained(error);
  }
}
