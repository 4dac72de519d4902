import { quote } from '../common/errors.js';
import {
  BLANK_LABEL,
  canonicalIri,
  canonicalTagged,
  canonicalTriple,
  canonicalTyped,
  checkDepth,
  checkPositions,
  type OnRepair,
  quoteLexical,
  SyntaxFault,
  unescapeText,
} from './canonical.js';

const BLANK_NODE = new RegExp(`_:(${BLANK_LABEL})`, 'uy');
const TAG = /@([a-zA-Z0-9]*(?:-[a-zA-Z0-9]+)*)(?:--([a-zA-Z]+))?/y;

export interface TermReaderOptions {
  readonly onRepair?: OnRepair;
  /** Spells the blank node that has a label; by default as it is. */
  readonly blank?: (label: string) => string;
}

export interface Statement {
  readonly subject: string;
  readonly predicate: string;
  readonly object: string;
  readonly graph: string | undefined;
}

/**
 * Reads the terms of one line of N-Triples or N-Quads, and gives them in canonical form. This is
 * the full grammar: the scanner's kernel hands over whatever it does not know to be canonical.
 */
export class TermReader {
  position = 0;

  constructor(
    protected readonly text: string,
    protected readonly options: TermReaderOptions = {},
  ) {}

  /** Whether only blanks or a comment are left. */
  atEnd(): boolean {
    this.skipBlanks();
    return this.position === this.text.length || this.text[this.position] === '#';
  }

  /** Consumes `token` if it comes next. */
  accept(token: string): boolean {
    this.skipBlanks();
    const found = this.text.startsWith(token, this.position);
    if (found) this.position += token.length;
    return found;
  }

  /** Consumes a match of the sticky `pattern` if one comes next. */
  acceptMatch(pattern: RegExp): RegExpExecArray | null {
    this.skipBlanks();
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (match) this.position = pattern.lastIndex;
    return match;
  }

  expectEnd(): void {
    if (!this.atEnd()) this.fail('text after the statement', 'the end of the line');
  }

  /** Three or four terms, a dot, and nothing more. */
  statement(): Statement {
    const statement = this.quad();
    this.expectEnd();
    return statement;
  }

  protected quad(): Statement {
    const subject = this.term();
    const predicate = this.term();
    checkPositions(subject, predicate);
    const object = this.term();
    this.skipBlanks();
    const next = this.text[this.position];
    const graph = next === '<' || next === '_' ? this.term() : undefined;
    if (graph?.startsWith('<<')) throw new SyntaxFault('bad graph name');
    if (!this.accept('.')) this.fail('missing dot', "'.'");
    return { subject, predicate, object, graph };
  }

  term(depth = 0): string {
    if (this.accept('<<(')) return this.tripleTerm(depth + 1, ')>>');
    if (this.accept('"')) return this.literal('"');
    const blank = this.acceptMatch(BLANK_NODE);
    if (!blank) return this.iri();
    return this.options.blank?.(blank[1]) ?? blank[0];
  }

  protected iri(): string {
    if (this.accept('<<')) {
      throw new SyntaxFault('bad triple term', 'a triple term is written <<( s p o )>>');
    }
    if (!this.accept('<')) this.fail('not a term', 'a term');
    const end = this.text.indexOf('>', this.position);
    const spelling = this.text.slice(this.position, end);
    // With a second '<' there is no telling where the IRI was meant to end.
    if (end < 0 || spelling.includes('<')) throw new SyntaxFault('unclosed IRI');
    this.position = end + 1;
    const { onRepair } = this.options;
    return canonicalIri(unescapeText(spelling, true, onRepair), onRepair);
  }

  protected fail(kind: string, expected: string): never {
    this.skipBlanks();
    const rest = this.text.slice(this.position);
    throw new SyntaxFault(kind, `expected ${expected}, found ${rest ? quote(rest) : 'nothing'}`);
  }

  protected tripleTerm(depth: number, close: string): string {
    checkDepth(depth);
    const term = canonicalTriple(this.term(depth), this.term(depth), this.term(depth));
    if (!this.accept(close)) this.fail('bad triple term', `'${close}'`);
    return term;
  }

  protected literal(quotes: string): string {
    const { text, position } = this;
    let end = position;
    while (end < text.length && !text.startsWith(quotes, end)) end += text[end] === '\\' ? 2 : 1;
    if (end >= text.length) throw new SyntaxFault('unclosed literal');
    this.position = end + quotes.length;
    const value = unescapeText(text.slice(position, end), false, this.options.onRepair);
    if (this.accept('^^')) return canonicalTyped(value, this.iri(), this.options.onRepair);
    const tag = this.acceptMatch(TAG);
    return tag ? canonicalTagged(value, tag[1], tag[2] ?? '') : quoteLexical(value);
  }

  protected skipBlanks(): void {
    while (this.text[this.position] === ' ' || this.text[this.position] === '\t') this.position++;
  }
}

/** The canonical form of a text that is exactly one term. */
export function readTerm(text: string, options?: TermReaderOptions): string {
  const reader = new TermReader(text, options);
  const term = reader.term();
  if (reader.position < text.length) throw new SyntaxFault('text after the term');
  return term;
}
