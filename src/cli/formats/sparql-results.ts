/** The W3C's formats for the results of SELECT and ASK, and a table for people. */
import type * as RDF from '@rdfjs/types';
import type { Output } from '../../output.js';
import type { SparqlResult } from '../../sparql/types.js';
import { canonicalTyped, quoteLexical, XSD } from '../../terms/canonical.js';
import { formatTable } from './table.js';

export const RESULT_FORMATS = ['table', 'json', 'csv', 'tsv'] as const;

export interface FormatOptions {
  readonly format: (typeof RESULT_FORMATS)[number];
  /** Leave text that a spreadsheet would take for a formula as it is. */
  readonly verbatim?: boolean;
}

type Select = Extract<SparqlResult, { type: 'select' }>;

const FORMULA = /^[=+\-@\t\r]/;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** N-Triples. A query can make terms that an archive would refuse, so this checks nothing. */
function termText(term: RDF.Term): string {
  if (term.termType === 'Quad') return `<<( ${tripleText(term)} )>>`;
  if (term.termType === 'BlankNode') return `_:${term.value}`;
  if (term.termType !== 'Literal') {
    return `<${term.value.replace(/[\p{Cc} <>"{}|^`\\]/gu, (char) => (char < '\x7f' ? encodeURIComponent(char) : char))}>`;
  }
  const value = term.value.replace(/\p{Surrogate}/gu, '\ufffd');
  if (!term.language) return canonicalTyped(value, termText(term.datatype));
  return `${quoteLexical(value)}@${term.language}${term.direction ? `--${term.direction}` : ''}`;
}

export function tripleText({ subject, predicate, object }: RDF.BaseQuad): string {
  return [subject, predicate, object].map(termText).join(' ');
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

async function* cellsOf(
  { variables, rows }: Select,
  cell: (term: RDF.Term) => string,
): AsyncIterable<string[]> {
  for await (const row of rows) {
    yield variables.map((name) => (Object.hasOwn(row, name) ? cell(row[name]) : ''));
  }
}

export async function writeSelect(
  out: Output,
  result: Select,
  { format, verbatim = false }: FormatOptions,
): Promise<void> {
  const { variables } = result;
  const marked = variables.map((name) => `?${name}`);
  if (format === 'json') {
    out.text(`{"head": {"vars": ${JSON.stringify(variables)}}, "results": {"bindings": [`);
    let separator = '\n';
    for await (const row of result.rows) {
      out.text(
        separator +
          JSON.stringify(
            Object.fromEntries(Object.entries(row).map(([name, term]) => [name, jsonOf(term)])),
          ),
      );
      separator = ',\n';
    }
    out.text('\n]}}\n');
  } else if (format === 'csv') {
    out.text(`${variables.join(',')}\r\n`);
    for await (const cells of cellsOf(result, (term) => csvCell(term, verbatim))) {
      out.text(`${cells.join(',')}\r\n`);
    }
  } else if (format === 'tsv') {
    out.text(`${marked.join('\t')}\n`);
    for await (const cells of cellsOf(result, (term) => tsvCell(term, verbatim))) {
      out.text(`${cells.join('\t')}\n`);
    }
  } else {
    const rows: string[][] = [];
    for await (const cells of cellsOf(result, termText)) rows.push(cells);
    out.text(formatTable(marked, rows));
  }
}

export function writeAsk(out: Output, value: boolean, { format }: FormatOptions): void {
  out.text(format === 'json' ? `{"head": {}, "boolean": ${value}}\n` : `${value}\n`);
}
