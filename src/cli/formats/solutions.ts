/** Prints the results of a query: in one of the W3C's formats, or as a table for people. */

import { GRAPH_WRITERS } from '../../results/graphs.js';
import { booleanText, SOLUTION_WRITERS } from '../../results/solutions.js';
import type { Writer } from '../../results/writer.js';
import type { Execution, Row } from '../../sparql/execution.js';
import type { Output } from '../../system/output.js';
import { shortener } from '../../terms/shorten.js';
import type { RESULT_FORMATS } from './result-formats.js';
import { formatTable } from './table.js';

export interface FormatOptions {
  readonly format: (typeof RESULT_FORMATS)[number];
  /** Leave text that a spreadsheet would take for a formula as it is. */
  readonly verbatim?: boolean;
}

/** A table is printed in parts of about this many rows, each with its own widths, so that it streams. */
const TABLE_ROWS = 10_000;

async function writeTable(out: Output, execution: Execution): Promise<void> {
  const header = execution.query.select.variables.map((name) => `?${name}`);
  const shorten = shortener(execution.prefixes);
  let [cells, isFirst]: [string[][], boolean] = [[], true];
  for (let rows: readonly Row[] | undefined = []; rows; ) {
    rows = await execution.nextRows();
    for (const row of rows ?? []) cells.push(row.map((term) => (term ? shorten(term) : '')));
    if (rows && cells.length < TABLE_ROWS) continue;
    const table = formatTable(header, cells);
    out.text(isFirst ? table : table.slice(table.indexOf('\n') + 1));
    [cells, isFirst] = [[], false];
  }
}

async function writeRows(out: Output, execution: Execution, writer: Writer): Promise<void> {
  let index = 0;
  out.text(writer.start);
  for (let rows = await execution.nextRows(); rows; rows = await execution.nextRows()) {
    for (const row of rows) out.text(writer.row(row, index++));
  }
  out.text(writer.end);
}

export async function writeResults(
  out: Output,
  execution: Execution,
  { format, verbatim = false }: FormatOptions,
): Promise<void> {
  const { form, select } = execution.query;
  if (form === 'ask') out.text(booleanText((await execution.nextRows()) !== undefined, format));
  else if (form === 'construct') await writeRows(out, execution, GRAPH_WRITERS.nquads);
  else if (format === 'table') await writeTable(out, execution);
  else await writeRows(out, execution, SOLUTION_WRITERS[format](select.variables, verbatim));
}
