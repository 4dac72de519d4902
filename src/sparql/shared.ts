/** What the queries on one archive share. */

import type * as Rdf from '@rdfjs/types';
import { LRUMap } from 'mnemonist';
import { GRAPH } from '../../layers/dictionary/dictionary.js';
import { NONE } from '../../layers/dictionary/layout.js';
import { prefixesOf, withIdSpaces } from '../query/prefixes.js';
import type { Queries } from '../query/queries.js';
import { ELSEWHERE } from '../query/versions.js';
import { graphOf, versionOfGraph } from '../rdfjs/match.js';
import { factory } from '../terms/to-rdfjs.js';
import type { Pass } from './plan/passes/pass.js';
import { type Planned, planQuery } from './plan/planner.js';
import type { Query } from './syntax/algebra.js';
import { badQuery } from './syntax/bad-query.js';
import { parseQuery } from './syntax/parse.js';
import { ArchiveValues } from './values/archive-values.js';

const REMEMBERED_QUERIES = 128;
const LONGEST_REMEMBERED = 1 << 14;

export interface Request {
  readonly text: string;
  readonly base: string;
  readonly version: number;
  /** The IRIs of graphs, in place of the query's FROM and FROM NAMED. */
  readonly dataset?: Readonly<Record<'from' | 'named', readonly string[]>> | undefined;
  /** For tests: these passes in place of all. */
  readonly passes?: readonly Pass[] | undefined;
}

const byArchive = new WeakMap<Queries, Shared>();

export class Shared {
  readonly values: ArchiveValues;
  private knownPrefixes: ReadonlyMap<string, string> | undefined = undefined;
  /** Programs ask the same queries again. */
  private readonly plans = new LRUMap<string, Planned>(REMEMBERED_QUERIES);

  private constructor(private readonly queries: Queries) {
    this.values = new ArchiveValues(queries);
  }

  /** Those that a query need not declare. */
  get prefixes(): ReadonlyMap<string, string> {
    return (this.knownPrefixes ??= prefixesOf(this.queries.store));
  }

  static of(queries: Queries): Shared {
    if (!byArchive.has(queries)) byArchive.set(queries, new Shared(queries));
    return byArchive.get(queries) as Shared;
  }

  plan(request: Request, checkTime: () => void): Planned {
    const { text, base, version, dataset, passes } = request;
    if (typeof text !== 'string') throw badQuery('the query must be a string.');
    const key = `${version} ${dataset ? JSON.stringify(dataset) : ''} ${base} ${text}`;
    const isKept = key.length <= LONGEST_REMEMBERED && !passes;
    let planned = isKept ? this.plans.get(key) : undefined;
    if (!planned) {
      planned = planQuery(this.queries, this.queryOf(request), version, checkTime, passes);
      if (isKept) this.plans.set(key, planned);
    }
    return planned;
  }

  private queryOf({ text, base, dataset }: Request): Query {
    const namespaceOf = (prefix: string): string | undefined =>
      this.prefixes.get(prefix) ??
      withIdSpaces(this.queries.store, text, this.prefixes).get(prefix);
    const query = parseQuery(text, { base, namespaceOf, normalize: this.normalize });
    if (!dataset) return query;
    const [from, named] = [dataset.from, dataset.named].map((iris) =>
      iris.map((iri) => this.normalize(factory.namedNode(iri))),
    );
    return { ...query, dataset: { from, named } };
  }

  /** A selector IRI becomes `<version:N>`, unless a graph has that very name, or it is on another branch. */
  private readonly normalize = (term: Rdf.Term): Rdf.Term => {
    const selected = versionOfGraph(this.queries, term);
    return selected === undefined ||
      selected >= ELSEWHERE ||
      this.queries.store.idOf(GRAPH, `<${term.value}>`) !== NONE
      ? term
      : graphOf(selected);
  };
}
