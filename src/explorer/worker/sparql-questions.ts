/** What the SPARQL editor asks of the archive. */

import type * as RDF from '@rdfjs/types';
import { type Archive, QUERIES } from '../../api/archive.js';
import { PLACE_NAMES } from '../../query/id-pattern.js';
import { Execution } from '../../sparql/execution.js';

interface ResultTable {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (RDF.Term | null)[])[];
  readonly hasMore: boolean;
  readonly warnings: readonly string[];
}

export class SparqlQuestions {
  constructor(private readonly archive: Archive) {}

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
    const columns =
      query.form === 'construct'
        ? PLACE_NAMES.slice(0, 3)
        : query.select.variables.map((name) => `?${name}`);
    return { columns, rows: rows.slice(0, limit), hasMore: rows.length > limit, warnings };
  }
}
