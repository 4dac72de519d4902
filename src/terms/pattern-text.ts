/** Reads triple patterns as the command line and the library take them. */

import { quote, VrdfError } from '../common/errors.js';
import { canonicalIri, isNode, RDF, SyntaxFault, XSD } from './canonical.js';
import { WELL_KNOWN_PREFIXES } from './prefixes.js';
import { TermReader } from './term-reader.js';

/**
 * Subject, predicate, object and perhaps graph: each a canonical term, `?name`, or `?` for a wildcard. The
 * graph may also be DEFAULT.
 */
export type TextPattern = readonly [string, string, string, ...string[]];

export const WILDCARD = '?';
export const DEFAULT = 'DEFAULT';
export const ANY_TRIPLE: TextPattern = [WILDCARD, WILDCARD, WILDCARD];

export function partAt(pattern: TextPattern, place: number): string {
  return pattern[place] ?? WILDCARD;
}

export function isVariable(part: string): boolean {
  return part[0] === '?';
}

const VARIABLE = /[?$]([\w\u00b7-\uffff]*)/y;
/** Looser than Turtle, so that dbr:Mercury_(planet) needs no escapes. */
const PREFIXED_NAME = /([A-Za-z][\w.-]*)?:((?:[^\s<>"]*[^\s<>".])?)/y;
const NUMBER = /[+-]?(?:\d+\.\d*(?=e)|\d*\.\d+|\d+)(e[+-]?\d+)?/iy;
const KEYWORD = /(a|true|false)(?![\w:-])/y;

/** N-Triples, with Turtle's prefixed names, numbers, booleans and `a`. */
export class ShorthandReader extends TermReader {
  constructor(
    text: string,
    private readonly prefixes: ReadonlyMap<string, string>,
    options?: ConstructorParameters<typeof TermReader>[1],
  ) {
    super(text, options);
  }

  override term(depth = 0): string {
    const keyword = this.acceptMatch(KEYWORD)?.[0];
    if (keyword) return keyword === 'a' ? `<${RDF}type>` : `"${keyword}"^^<${XSD}boolean>`;
    const number = this.acceptMatch(NUMBER);
    if (!number) return super.term(depth);
    const type = number[1] ? 'double' : number[0].includes('.') ? 'decimal' : 'integer';
    return `"${number[0]}"^^<${XSD}${type}>`;
  }

  protected override iri(): string {
    const name = this.acceptMatch(PREFIXED_NAME);
    if (!name) return super.iri();
    const [whole, prefix = '', local] = name;
    const namespace = this.prefixes.get(prefix);
    if (namespace !== undefined) return canonicalIri(namespace + local.replace(/\\(.)/g, '$1'));
    const cause = local.startsWith('//')
      ? `an IRI needs angle brackets: <${whole}>`
      : `unknown prefix ${quote(`${prefix}:`)}`;
    throw new SyntaxFault('unknown prefix', cause);
  }
}

function readPart(reader: TermReader): string {
  const variable = reader.acceptMatch(VARIABLE);
  return variable ? `?${variable[1]}` : reader.term();
}

function readGraph(reader: TermReader): string {
  if (reader.acceptMatch(/default(?![\w:-])/iy)) return DEFAULT;
  const graph = readPart(reader);
  if (isVariable(graph) || isNode(graph)) return graph;
  throw new SyntaxFault(
    'bad graph name',
    'a fourth term is a graph: an IRI, a blank node or DEFAULT',
  );
}

function explained<Result>(text: string, remedy: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof SyntaxFault)) throw error;
    throw new VrdfError('BAD_PATTERN', `bad pattern ${quote(text)}: ${error.message}. ${remedy}`);
  }
}

/** A pattern as BEAR's query files have them. */
export function parsePattern(text: string, prefixes: Iterable<[string, string]> = []): TextPattern {
  const reader = new ShorthandReader(text.trim(), new Map([...WELL_KNOWN_PREFIXES, ...prefixes]));
  const remedy = `Write three terms, like '?s rdfs:label "x"@en', and perhaps a graph; --prefix NAME=IRI adds a prefix.`;
  return explained(text, remedy, () => {
    const triple = [readPart(reader), readPart(reader), readPart(reader)] as const;
    const ends = reader.atEnd() || reader.acceptMatch(/(?=\.)/y);
    const pattern = ends ? triple : ([...triple, readGraph(reader)] as const);
    reader.accept('.');
    reader.expectEnd();
    return pattern;
  });
}

/** One term as a pattern may write it; or else a pattern. */
export function parseTermOrPattern(
  text: string,
  prefixes: Iterable<[string, string]>,
): string | TextPattern {
  const known = new Map([...WELL_KNOWN_PREFIXES, ...prefixes]);
  const reader = new ShorthandReader(text.trim(), known);
  const remedy =
    'Write a term, like rdfs:label or <http://example.org/a>, or a pattern of three; vrdf search finds a term by a part of it.';
  const part = explained(text, remedy, () => readPart(reader));
  return reader.atEnd() && !isVariable(part) ? part : parsePattern(text, known);
}

/** One N-Triples term or one variable. */
export function parsePart(text: string): string {
  const reader = new TermReader(text);
  const remedy = 'A string must be an N-Triples term, like <http://example.org/a> or "x"@en.';
  return explained(text, remedy, () => {
    const part = readPart(reader);
    reader.expectEnd();
    return part;
  });
}
