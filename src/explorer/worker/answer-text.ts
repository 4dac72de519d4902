/** The whole answer to a query, as the text of a file. */

import type * as RDF from '@rdfjs/types';
import { formatBytes } from '../../common/units.js';
import { VrdfError } from '../../common/vrdf-error.js';
import { GRAPH_WRITERS } from '../../results/graphs.js';
import { booleanText, SOLUTION_WRITERS, type SolutionFormat } from '../../results/solutions.js';
import type { Writer } from '../../results/writer.js';
import type { Execution } from '../../sparql/execution.js';
import { shortener } from '../../terms/shorten.js';

export type AnswerFormat = SolutionFormat | 'ttl' | 'nt';

/** The text is held in memory several times on its way to the page. */
const MAX_LENGTH = 2 ** 27;

function turtleWriter(prefixes: ReadonlyMap<string, string>): Writer {
  const shorten = shortener(prefixes);
  return {
    start: `${Array.from(prefixes, ([name, iri]) => `@prefix ${name}: <${iri}> .\n`).join('')}\n`,
    row: (row) => `${row.map((term) => shorten(term as RDF.Term)).join(' ')} .\n`,
    end: '',
  };
}

function writerFor({ query, prefixes }: Execution, format: AnswerFormat): Writer {
  if (format === 'ttl') return turtleWriter(prefixes);
  if (format === 'nt') return GRAPH_WRITERS.nquads;
  return SOLUTION_WRITERS[format](query.select.variables, false);
}

export function answerText(execution: Execution, format: AnswerFormat): string {
  if (execution.query.form === 'ask') {
    let rows = execution.step();
    while (rows?.length === 0) rows = execution.step();
    return booleanText(rows !== undefined, format);
  }
  const writer = writerFor(execution, format);
  let text = writer.start;
  let count = 0;
  for (let rows = execution.step(); rows; rows = execution.step()) {
    text += rows.map((row) => writer.row(row, count++)).join('');
    if (text.length > MAX_LENGTH) {
      throw new VrdfError(
        'LIMIT',
        `the answer is larger than ${formatBytes(MAX_LENGTH)}, which is too much for this page. Narrow the query, or download the archive and run vrdf sparql.`,
      );
    }
  }
  return text + writer.end;
}
