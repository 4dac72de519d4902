/** What the SPARQL editor asks of the archive. */

import type * as RDF from '@rdfjs/types';
import { type Archive, QUERIES } from '../../api/archive.js';
import { withQueries } from '../../history/reading.js';
import { PLACE_NAMES } from '../../query/id-pattern.js';
import { prefixesOf } from '../../query/prefixes.js';
import { Execution } from '../../sparql/execution.js';
import { type AnswerFormat, answerText } from './answer-text.js';
import { irisStartingWith, type LabelledIri, labelsOf } from './term-lookup.js';

export interface QueryContext {
  readonly prefixes: readonly (readonly [name: string, iri: string])[];
  readonly hasGraphs: boolean;
  readonly latest: number;
}

interface ResultTable {
  readonly isGraph: boolean;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (RDF.Term | null)[])[];
  readonly hasMore: boolean;
  readonly warnings: readonly string[];
}

export class SparqlQuestions {
  constructor(private readonly archive: Archive) {}

  queryContext(): QueryContext {
    return withQueries(this.archive, ({ store }) => ({
      prefixes: [...prefixesOf(store)],
      hasGraphs: store.graphs !== undefined,
      latest: this.archive.indexOf(undefined),
    }));
  }

  irisStartingWith(start: string, limit: number): LabelledIri[] {
    return withQueries(this.archive, (queries) => irisStartingWith(queries, start, limit));
  }

  labels(iris: readonly string[], at: number): LabelledIri[] {
    return withQueries(this.archive, (queries) => labelsOf(queries, iris, at));
  }

  wholeAnswer(text: string, at: number, format: AnswerFormat): string {
    return answerText(new Execution(this.archive[QUERIES], text, { at }), format);
  }

  async sparql(
    text: string,
    at: number,
    limit: number,
  ): Promise<ResultTable | { answer: boolean; warnings: readonly string[] }> {
    const execution = new Execution(this.archive[QUERIES], text, { at });
    const { query, warnings } = execution;
    if (query.form === 'ask') {
      return { answer: (await execution.nextRows()) !== undefined, warnings };
    }
    const rows: (RDF.Term | null)[][] = [];
    for (let batch = execution.step(); batch && rows.length <= limit; batch = execution.step()) {
      for (const row of batch) rows.push(row.map((term) => term ?? null));
    }
    const isGraph = query.form === 'construct';
    const columns = isGraph
      ? PLACE_NAMES.slice(0, 3)
      : query.select.variables.map((name) => `?${name}`);
    return { isGraph, columns, rows: rows.slice(0, limit), hasMore: rows.length > limit, warnings };
  }
}
