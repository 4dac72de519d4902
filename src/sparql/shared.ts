/** What the queries on one archive share. */

import type * as Rdf from '@rdfjs/types';
import { LRUMap } from 'mnemonist';
import { GRAPH } from '../../layers/dictionary/dictionary.js';
import { NONE } from '../../layers/dictionary/layout.js';
import { prefixesOf, withIdSpaces } from '../query/prefixes.js';
import type { Queries } from '../query/queries.js';
import { graphOf, versionOfGraph } from '../rdfjs/match.js';
import { factory } from '../terms/to-rdfjs.js';
import { Prepared } from './prepared.js';
import type { Query } from './syntax/algebra.js';
import { badQuery, parseQuery } from './syntax/parse.js';
import { translate } from './syntax/translate.js';
import { ArchiveValues } from './values/archive-values.js';

const REMEMBERED_QUERIES = 128;
const IDLE_PLANS = 16;
const LONGEST_REMEMBERED = 1 << 14;

export interface Request {
  readonly text: string;
  readonly base: string;
  readonly version: number;
  /** The most memory that it may take. */
  readonly bytes: number;
  /** The IRIs of graphs, in place of the query's FROM and FROM NAMED. */
  readonly dataset?: Readonly<Record<'from' | 'named', readonly string[]>> | undefined;
}

function keyOf({ text, base, version, bytes, dataset }: Request): string {
  return `${version} ${bytes} ${dataset ? JSON.stringify(dataset) : ''} ${base} ${text}`;
}

const byArchive = new WeakMap<Queries, Shared>();

export class Shared {
  private readonly values: ArchiveValues;
  private readonly prefixes: ReadonlyMap<string, string>;
  /** Parsing takes longer than a short query does, and programs ask the same ones again. */
  private readonly translated = new LRUMap<string, Query>(REMEMBERED_QUERIES);
  /** Planning is slow too, so the steps of short queries are kept for reuse once they have ended. */
  private readonly idle = new Map<string, Prepared>();

  private constructor(private readonly queries: Queries) {
    this.values = new ArchiveValues(queries);
    this.prefixes = prefixesOf(queries.store);
  }

  static of(queries: Queries): Shared {
    if (!byArchive.has(queries)) byArchive.set(queries, new Shared(queries));
    return byArchive.get(queries) as Shared;
  }

  take(request: Request, checkTime: () => void): Prepared {
    if (typeof request.text !== 'string') throw badQuery('the query must be a string.');
    const key = keyOf(request);
    const idle = this.idle.get(key);
    if (!idle) {
      return new Prepared(this.queries, this.values, this.queryOf(request), request, checkTime);
    }
    this.idle.delete(key);
    idle.checkTime = checkTime;
    return idle;
  }

  /** Keeps steps for reuse. They must have run to their end. */
  giveBack(request: Request, prepared: Prepared): void {
    if (!prepared.isReusable || request.text.length > LONGEST_REMEMBERED) return;
    this.idle.set(keyOf(request), prepared);
    const [oldest] = this.idle.keys();
    if (this.idle.size > IDLE_PLANS) this.idle.delete(oldest);
  }

  private queryOf({ text, base, dataset }: Request): Query {
    const key = `${base} ${text}`;
    let query = this.translated.get(key);
    if (!query) {
      const prefixes = withIdSpaces(this.queries.store, text, this.prefixes);
      query = translate(parseQuery(text), base, prefixes, this.normalize);
      if (key.length <= LONGEST_REMEMBERED) this.translated.set(key, query);
    }
    if (!dataset) return query;
    const [from, named] = [dataset.from, dataset.named].map((iris) =>
      iris.map((iri) => this.normalize(factory.namedNode(iri))),
    );
    return { ...query, dataset: { from, named } };
  }

  /** A selector IRI becomes `<version:N>`, unless a graph has that very name. */
  private readonly normalize = (term: Rdf.Term): Rdf.Term => {
    const selected = versionOfGraph(this.queries, term);
    return selected === undefined || this.queries.store.idOf(GRAPH, `<${term.value}>`) !== NONE
      ? term
      : graphOf(selected);
  };
}
