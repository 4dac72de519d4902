/**
 * Canonical N-Triples (RDF 1.2), in which two spellings of a term are the same string. Terms are
 * stored, compared and printed in this form.
 */
export const XSD = 'http://www.w3.org/2001/XMLSchema#';
export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';

/**
 * For relative IRIs where neither the text nor the user gives a base. RFC 2606 reserves the name.
 */
export const DEFAULT_BASE = 'http://base.invalid/';

/** How deep triple terms may nest. */
export const MAX_TERM_DEPTH = 256;

/**
 * Thrown for text that is not an RDF term or statement. `kind` is short and fixed, so that faults can be
 * counted.
 */
export class SyntaxFault extends Error {
  constructor(
    readonly kind: string,
    message: string = kind,
  ) {
    // Lenient reading meets millions of these, and a stack trace is most of their cost.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Called with the kind of each repair. If it is undefined, anything that needs repair is a fault. */
export type OnRepair = ((kind: string) => void) | undefined;

/* eslint-disable no-control-regex -- the grammar speaks of control characters */
const NOT_IN_IRI = /[\u0000-\u0020<>"{}|^`\\]/g;
const TO_ESCAPE = /[\u0000-\u001f"\\\u007f\ufffe\uffff]/g;
/** One pass settles most IRIs and most texts. */
const PLAIN_IRI = /^[a-z][a-z0-9+.-]*:[^\u0000-\u0020<>"{}|^`\\\ud800-\udfff]*$/;
const UNUSUAL_TEXT = /[\u0000-\u001f"\\\u007f\ud800-\udfff\ufffe\uffff]/;
/* eslint-enable no-control-regex */
const SCHEME = /^[a-z][a-z0-9+.-]*:/i;
const SURROGATE = /\p{Surrogate}/u;
/** BCP 47 also limits the later subtags, but Wikipedia's zh-classical is in many real dumps. */
export const LANGUAGE = /^[a-z]{1,8}(?:-[a-z0-9]+)*$/i;

export const NAME_START =
  'A-Za-z_\\u00c0-\\u00d6\\u00d8-\\u00f6\\u00f8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff' +
  '\\u200c-\\u200d\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd' +
  '\\u{10000}-\\u{effff}';
export const NAME_PART = `\\u0300-\\u036f${NAME_START}0-9\\u00b7\\u203f-\\u2040-`;
/** For a regular expression with the flag u. */
export const BLANK_LABEL = `[${NAME_START}0-9](?:[.${NAME_PART}]*[${NAME_PART}])?`;

const SHORT_ESCAPES: Record<string, string> = {
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\f': '\\f',
  '\r': '\\r',
  '"': '\\"',
  '\\': '\\\\',
};

function hex(char: string, digits: number): string {
  return char.charCodeAt(0).toString(16).toUpperCase().padStart(digits, '0');
}

function checkUnicode(text: string): void {
  if (SURROGATE.test(text)) throw new SyntaxFault('half of a surrogate pair');
}

export function isAbsoluteIri(iri: string): boolean {
  return SCHEME.test(iri);
}

function faultOfIriCharacter(char: string): string {
  return char === ' ' ? 'space in an IRI' : 'illegal character in an IRI';
}

/** Percent-encodes the characters that an IRI may not hold, as a browser would. */
export function percentEncoded(iri: string, onRepair: (kind: string) => void): string {
  const illegal = iri.search(NOT_IN_IRI);
  if (illegal < 0) return iri;
  onRepair(faultOfIriCharacter(iri[illegal]));
  return iri.replace(NOT_IN_IRI, (char) => `%${hex(char, 2)}`);
}

export function canonicalIri(iri: string, onRepair?: OnRepair): string {
  if (PLAIN_IRI.test(iri)) return `<${iri}>`;
  checkUnicode(iri);
  const illegal = onRepair ? -1 : iri.search(NOT_IN_IRI);
  if (illegal >= 0) {
    const kind = faultOfIriCharacter(iri[illegal]);
    throw new SyntaxFault(kind, `${kind} (U+${hex(iri[illegal], 4)})`);
  }
  if (!isAbsoluteIri(iri)) throw new SyntaxFault('relative IRI', 'an IRI is not absolute');
  return `<${onRepair ? percentEncoded(iri, onRepair) : iri}>`;
}

export function quoteLexical(value: string): string {
  if (!UNUSUAL_TEXT.test(value)) return `"${value}"`;
  checkUnicode(value);
  return `"${value.replace(TO_ESCAPE, (char) => SHORT_ESCAPES[char] ?? `\\u${hex(char, 4)}`)}"`;
}

export function canonicalTagged(value: string, language: string, direction: string): string {
  if (!LANGUAGE.test(language)) throw new SyntaxFault('bad language tag');
  if (direction !== '' && direction !== 'ltr' && direction !== 'rtl') {
    throw new SyntaxFault('bad text direction', 'a text direction is neither ltr nor rtl');
  }
  return `${quoteLexical(value)}@${language.toLowerCase()}${direction && `--${direction}`}`;
}

const XSD_STRING = `<${XSD}string>`;
const LANG_STRING = `<${RDF}langString>`;
const DIR_LANG_STRING = `<${RDF}dirLangString>`;

/** `datatype` is a canonical IRI. */
export function canonicalTyped(value: string, datatype: string, onRepair?: OnRepair): string {
  if (datatype === LANG_STRING || datatype === DIR_LANG_STRING) {
    if (!onRepair) throw new SyntaxFault('language string without a tag');
    onRepair('language string without a tag');
    return quoteLexical(value);
  }
  return quoteLexical(value) + (datatype === XSD_STRING ? '' : `^^${datatype}`);
}

export function isIri(term: string): boolean {
  return term[0] === '<' && term[1] !== '<';
}

/** An IRI or a blank node. */
export function isNode(term: string): boolean {
  return isIri(term) || term[0] === '_';
}

/** Checks that canonical terms may stand as the subject, the predicate and the graph of a triple. */
export function checkPositions(subject: string, predicate: string, graph?: string): void {
  if (graph !== undefined && !isNode(graph)) {
    throw new SyntaxFault('bad graph name', "a graph's name must be an IRI or a blank node");
  }
  if (!isNode(subject)) {
    throw new SyntaxFault('bad subject', 'a subject must be an IRI or a blank node');
  }
  if (!isIri(predicate)) throw new SyntaxFault('bad predicate', 'a predicate must be an IRI');
}

export function canonicalTriple(subject: string, predicate: string, object: string): string {
  checkPositions(subject, predicate);
  return `<<( ${subject} ${predicate} ${object} )>>`;
}

export function checkDepth(depth: number): void {
  if (depth <= MAX_TERM_DEPTH) return;
  throw new SyntaxFault('nesting too deep', `triple terms nest deeper than ${MAX_TERM_DEPTH}`);
}

const ESCAPE = /\\(?:u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8})|(.?))/gs;
const ESCAPED_CHARS = new Map(Object.entries(SHORT_ESCAPES).map(([char, text]) => [text[1], char]));
ESCAPED_CHARS.set("'", "'");

/** Undoes the escapes of N-Triples. IRIs have only the numeric ones. */
export function unescapeText(text: string, inIri: boolean, onRepair?: OnRepair): string {
  if (!text.includes('\\')) return text;
  const badEscape = (): never => {
    throw new SyntaxFault('bad escape');
  };
  return text.replace(ESCAPE, (_, short?: string, long?: string, letter?: string): string => {
    const digits = short ?? long;
    if (digits === undefined) return (!inIri && ESCAPED_CHARS.get(letter ?? '')) || badEscape();
    const code = Number.parseInt(digits, 16);
    if (code > 0x10ffff) badEscape();
    if (code >= 0xd800 && code <= 0xdfff) {
      // A lone surrogate is caught later, when the term is made canonical.
      if (!onRepair) throw new SyntaxFault('escaped surrogate', 'an escape names a surrogate');
      onRepair('escaped surrogate pair');
    }
    return String.fromCodePoint(code);
  });
}

// eslint-disable-next-line no-misleading-character-class -- the grammar lists combining marks singly
const WHOLE_LABEL = new RegExp(`^${BLANK_LABEL}$`, 'u');

/** Other syntaxes allow labels that N-Triples does not; those are spelled in hexadecimal. */
export function legalLabel(label: string): string {
  return WHOLE_LABEL.test(label) ? label : `hex-${label.replace(/[^]/g, (char) => hex(char, 4))}`;
}
