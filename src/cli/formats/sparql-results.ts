/** The W3C's formats for the results of SELECT and ASK, and a table for people. */
import type * as RDF from '@rdfjs/types';
import { quote } from '../../errors.js';
import type { Output } from '../../output.js';
import type { Row } from '../../sparql/execution.js';
import { XSD } from '../../terms/canonical.js';
import { spellTerm } from '../../terms/from-rdfjs.js';
import { shortener } from '../../terms/shorten.js';
import { VrdfError } from '../../vrdf-error.js';
import type { RESULT_FORMATS } from './result-formats.js';
import { formatTable } from './table.js';

export interface FormatOptions {
  readonly format: (typeof RESULT_FORMATS)[number];
  /** Leave text that a spreadsheet would take for a formula as it is. */
  readonly verbatim?: boolean;
}

/** The rows come in batches, until `nextRows` gives undefined. */
export interface Solutions {
  readonly variables: readonly string[];
  readonly prefixes: ReadonlyMap<string, string>;
  nextRows(): Promise<readonly Row[] | undefined>;
}

const FORMULA = /^[=+\-@\t\r]/;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function termText(term: RDF.Term): string {
  return spellTerm(term, (node) => `_:${node.value}`);
}

export function tripleText(terms: Row): string {
  return terms.map((term) => termText(term as RDF.Term)).join(' ');
}

function jsonOf(term: RDF.Term): object {
  if (term.termType === 'Quad') {
    return {
      type: 'triple',
      value: {
        subject: jsonOf(term.subject),
        predicate: jsonOf(term.predicate),
        object: jsonOf(term.object),
      },
    };
  }
  const { value } = term;
  if (term.termType !== 'Literal') {
    return { type: term.termType === 'BlankNode' ? 'bnode' : 'uri', value };
  }
  if (term.language) {
    return {
      type: 'literal',
      value,
      'xml:lang': term.language,
      'its:dir': term.direction || undefined,
    };
  }
  return {
    type: 'literal',
    value,
    datatype: term.datatype.value === `${XSD}string` ? undefined : term.datatype.value,
  };
}

function looksLikeFormula(text: string): boolean {
  return FORMULA.test(text) && !NUMBER.test(text);
}

function csvCell(term: RDF.Term, verbatim: boolean): string {
  const value =
    term.termType === 'Literal' || term.termType === 'NamedNode' ? term.value : termText(term);
  const text = !verbatim && looksLikeFormula(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** TSV has escapes, so here a formula can be disarmed without changing the term. */
function tsvCell(term: RDF.Term, verbatim: boolean): string {
  const text = termText(term);
  if (verbatim || term.termType !== 'Literal' || !looksLikeFormula(term.value)) return text;
  return text.replace(
    /^"([=+\-@])/,
    (_, char: string) => `"\\u00${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

/** XML 1.0 cannot hold most control characters in any form. */
function xmlText(text: string): string {
  // eslint-disable-next-line no-control-regex -- they are what it looks for
  if (/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/.test(text)) {
    throw new VrdfError(
      'BAD_OPTION',
      `XML cannot hold a character of ${quote(text)}. Use --format json.`,
    );
  }
  return text.replace(/[&<>"\r\n\t]/g, (char) => `&#${char.charCodeAt(0)};`);
}

function xmlOf(term: RDF.Term): string {
  if (term.termType === 'Quad') {
    return `<triple>${(['subject', 'predicate', 'object'] as const).map((role) => `<${role}>${xmlOf(term[role])}</${role}>`).join('')}</triple>`;
  }
  const text = xmlText(term.value);
  if (term.termType !== 'Literal') {
    return term.termType === 'BlankNode' ? `<bnode>${text}</bnode>` : `<uri>${text}</uri>`;
  }
  const direction = term.direction
    ? ` xmlns:its="http://www.w3.org/2005/11/its" its:version="2.0" its:dir="${term.direction}"`
    : '';
  if (term.language) return `<literal xml:lang="${term.language}"${direction}>${text}</literal>`;
  return `<literal${term.datatype.value === `${XSD}string` ? '' : ` datatype="${xmlText(term.datatype.value)}"`}>${text}</literal>`;
}

const XML_START =
  '<?xml version="1.0" encoding="UTF-8"?>\n<sparql xmlns="http://www.w3.org/2005/sparql-results#">\n';

interface Writer {
  readonly start: string;
  row(row: Row, index: number): string;
  readonly end: string;
}

const WRITERS: Record<
  Exclude<FormatOptions['format'], 'table'>,
  (variables: readonly string[], verbatim: boolean) => Writer
> = {
  json: (variables) => ({
    start: `{"head": {"vars": ${JSON.stringify(variables)}}, "results": {"bindings": [`,
    row: (row, index) =>
      (index > 0 ? ',\n' : '\n') +
      JSON.stringify(
        Object.fromEntries(row.flatMap((term, i) => (term ? [[variables[i], jsonOf(term)]] : []))),
      ),
    end: '\n]}}\n',
  }),
  csv: (variables, verbatim) => ({
    start: `${variables.join(',')}\r\n`,
    row: (row) => `${row.map((term) => (term ? csvCell(term, verbatim) : '')).join(',')}\r\n`,
    end: '',
  }),
  tsv: (variables, verbatim) => ({
    start: `${variables.map((name) => `?${name}`).join('\t')}\n`,
    row: (row) => `${row.map((term) => (term ? tsvCell(term, verbatim) : '')).join('\t')}\n`,
    end: '',
  }),
  xml: (variables) => ({
    start: `${XML_START}<head>${variables.map((name) => `<variable name="${name}"/>`).join('')}</head>\n<results>\n`,
    row: (row) =>
      `<result>${row.map((term, i) => (term ? `<binding name="${variables[i]}">${xmlOf(term)}</binding>` : '')).join('')}</result>\n`,
    end: '</results>\n</sparql>\n',
  }),
};

/** A table is printed in parts of about this many rows, each with its own widths, so that it streams. */
const TABLE_ROWS = 10_000;

async function writeTable(out: Output, solutions: Solutions): Promise<void> {
  const header = solutions.variables.map((name) => `?${name}`);
  const shorten = shortener(solutions.prefixes);
  let [cells, isFirst]: [string[][], boolean] = [[], true];
  for (let rows: readonly Row[] | undefined = []; rows; ) {
    rows = await solutions.nextRows();
    for (const row of rows ?? []) cells.push(row.map((term) => (term ? shorten(term) : '')));
    if (rows && cells.length < TABLE_ROWS) continue;
    const table = formatTable(header, cells);
    out.text(isFirst ? table : table.slice(table.indexOf('\n') + 1));
    [cells, isFirst] = [[], false];
  }
}

export async function writeSelect(
  out: Output,
  solutions: Solutions,
  { format, verbatim = false }: FormatOptions,
): Promise<void> {
  if (format === 'table') return writeTable(out, solutions);
  const writer = WRITERS[format](solutions.variables, verbatim);
  let index = 0;
  out.text(writer.start);
  for (let rows = await solutions.nextRows(); rows; rows = await solutions.nextRows()) {
    for (const row of rows) out.text(writer.row(row, index++));
  }
  out.text(writer.end);
}

export function writeAsk(out: Output, value: boolean, { format }: FormatOptions): void {
  if (format === 'xml') out.text(`${XML_START}<head/>\n<boolean>${value}</boolean>\n</sparql>\n`);
  else out.text(format === 'json' ? `{"head": {}, "boolean": ${value}}\n` : `${value}\n`);
}
