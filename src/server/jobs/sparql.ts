/**
 * Answers a query, in small steps. The answer is held until it is whole, so that a failure can still set
 * the HTTP status.
 */

import { ByteList } from '../../../succinct/buffers/byte-list.js';
import { formatBytes } from '../../common/units.js';
import type { Queries } from '../../query/queries.js';
import { GRAPH_WRITERS } from '../../results/graphs.js';
import { booleanText, SOLUTION_WRITERS } from '../../results/solutions.js';
import type { Writer } from '../../results/writer.js';
import { Execution } from '../../sparql/execution.js';
import type { Query } from '../../sparql/syntax/algebra.js';
import { GRAPH_TYPES, notAcceptable, SOLUTION_TYPES, TRIPLE_TYPES } from '../media-types.js';
import type { Limits } from '../options.js';
import { Refusal } from '../refusal.js';
import type { Answer, SparqlJob } from './job.js';

const ENCODER = new TextEncoder();

function writerFor(
  { form, select }: Query,
  { solutionType, graphType, verbatim }: SparqlJob,
): [type: string, writer: Writer] {
  if (form === 'construct') {
    if (!graphType) throw notAcceptable('triples', TRIPLE_TYPES);
    return [graphType, GRAPH_WRITERS[GRAPH_TYPES[graphType]]];
  }
  if (!solutionType) {
    throw notAcceptable(`the results of ${form.toUpperCase()}`, Object.keys(SOLUTION_TYPES));
  }
  return [solutionType, SOLUTION_WRITERS[SOLUTION_TYPES[solutionType]](select.variables, verbatim)];
}

/** After each step, it yields the bytes of memory that it holds. */
export function* answerSparql(
  queries: Queries,
  job: SparqlJob,
  { memory, maxResult }: Limits,
): Generator<number, Answer> {
  const execution = new Execution(queries, job.text, {
    at: job.version,
    base: job.base,
    dataset: job.dataset,
    memory,
  });
  const [type, writer] = writerFor(execution.query, job);
  const { isRepeatable, warnings } = execution;
  if (execution.query.form === 'ask') {
    let rows = execution.step();
    for (; rows?.length === 0; rows = execution.step()) yield execution.bytes;
    return {
      type,
      body: ENCODER.encode(booleanText(rows !== undefined, SOLUTION_TYPES[type])),
      isRepeatable,
      warnings,
    };
  }
  const out = new ByteList();
  out.appendText(writer.start);
  for (let rows = execution.step(), index = 0; rows; rows = execution.step()) {
    for (const row of rows) {
      out.appendText(writer.row(row, index++));
      if (out.length <= maxResult) continue;
      throw new Refusal(
        422,
        `the answer is larger than this server's limit of ${formatBytes(maxResult)}. Narrow the query, or ask for parts of it with LIMIT and OFFSET.`,
      );
    }
    yield execution.bytes + out.bytes.length;
  }
  out.appendText(writer.end);
  return { type, body: out.view(), isRepeatable, warnings };
}
