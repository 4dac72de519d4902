/** What the queries on one archive share. */

import type * as Rdf from '@rdfjs/types';
import { LRUMap } from 'mnemonist';
import { GRAPH } from '../../layers/dictionary/dictionary.js';
import { NONE } from '../../layers/dictionary/layout.js';
import type { Queries } from '../query/queries.js';
import { graphOf, versionOfGraph } from '../rdfjs/match.js';
import { knownPrefixes } from '../terms/prefixes.js';
import type { Query } from './syntax/algebra.js';
import { badQuery, parseQuery } from './syntax/parse.js';
import { translate } from './syntax/translate.js';
import { ArchiveValues } from './values/archive-values.js';

const REMEMBERED_QUERIES = 128;
const LONGEST_REMEMBERED = 1 << 14;

const byArchive = new WeakMap<Queries, Shared>();

export class Shared {
  readonly values: ArchiveValues;
  private readonly prefixes: ReadonlyMap<string, string>;
  /** Parsing takes longer than a short query does, and programs ask the same ones again. */
  private readonly translated = new LRUMap<string, Query>(REMEMBERED_QUERIES);

  private constructor(private readonly queries: Queries) {
    this.values = new ArchiveValues(queries);
    this.prefixes = knownPrefixes(queries.store.readingRecord()?.prefixes);
  }

  static of(queries: Queries): Shared {
    if (!byArchive.has(queries)) byArchive.set(queries, new Shared(queries));
    return byArchive.get(queries) as Shared;
  }

  queryOf(text: string, base: string): Query {
    if (typeof text !== 'string') throw badQuery('a query is a string.');
    const key = `${base} ${text}`;
    let query = this.translated.get(key);
    if (!query) {
      query = translate(parseQuery(text, this.prefixes), base, this.prefixes, this.normalize);
      if (key.length <= LONGEST_REMEMBERED) this.translated.set(key, query);
    }
    return query;
  }

  /** A selector IRI becomes `<version:N>`, unless a graph has that very name. */
  private readonly normalize = (term: Rdf.Term): Rdf.Term => {
    const selected = versionOfGraph(this.queries, term);
    return selected === undefined || this.queries.store.idOf(GRAPH, `<${term.value}>`) !== NONE
      ? term
      : graphOf(selected);
  };
}
