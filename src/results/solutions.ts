/** The W3C's formats for the results of SELECT and ASK. */
import type * as RDF from '@rdfjs/types';
import { XSD } from '../terms/canonical.js';
import { spell } from '../terms/from-rdfjs.js';
import { type Writer, xmlText } from './writer.js';

const FORMULA = /^[=+\-@\t\r]/;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/**
 * A date before year 1, a negative duration or an infinity. None can call a function, or name a cell of
 * another sheet.
 */
const SIGNED_VALUE =
  /^(-\d{4,}(-\d\d){0,2}(T[\d:.]+)?(Z|[+-]\d\d:\d\d)?|--[\d-]+(Z|[+-]\d\d:\d\d)?|-P[\dYMDTHS.]+[YMDHS]|[+-]INF)$/;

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

function looksLikeFormula(term: RDF.Term): boolean {
  const isTyped =
    term.termType === 'Literal' &&
    term.datatype.value.startsWith(XSD) &&
    term.datatype.value !== `${XSD}string`;
  return (
    FORMULA.test(term.value) &&
    !NUMBER.test(term.value) &&
    !(isTyped && SIGNED_VALUE.test(term.value))
  );
}

function csvCell(term: RDF.Term, verbatim: boolean): string {
  const value =
    term.termType === 'Literal' || term.termType === 'NamedNode' ? term.value : spell(term);
  const text = !verbatim && value === term.value && looksLikeFormula(term) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** TSV has escapes, so here a formula can be disarmed without changing the term. */
function tsvCell(term: RDF.Term, verbatim: boolean): string {
  const text = spell(term);
  if (verbatim || term.termType !== 'Literal' || !looksLikeFormula(term)) return text;
  return text.replace(
    /^"([=+\-@])/,
    (_, char: string) => `"\\u00${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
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

export type SolutionFormat = 'json' | 'csv' | 'tsv' | 'xml';

/** With `verbatim`, text that a spreadsheet would take for a formula is left as it is. */
export const SOLUTION_WRITERS: Record<
  SolutionFormat,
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

export function booleanText(value: boolean, format: string): string {
  if (format === 'xml') return `${XML_START}<head/>\n<boolean>${value}</boolean>\n</sparql>\n`;
  return format === 'json' ? `{"head": {}, "boolean": ${value}}\n` : `${value}\n`;
}
