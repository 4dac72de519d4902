/** The terminals of SPARQL 1.2's grammar, read one at a time. */

import { quote } from '../../common/errors.js';
import { BLANK_LABEL, NAME_PART, NAME_START } from '../../terms/canonical.js';
import { badQuery } from './bad-query.js';
import { KEYWORDS } from './keywords.js';

/** A sign or a keyword is a `word`. */
type Kind =
  'word' | 'variable' | 'iri' | 'name' | 'blank' | 'string' | 'tag' | 'number' | 'other' | 'end';

const CODE_POINT = String.raw`\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8}`;
const ESCAPE = String.raw`\\[tbnrf\\"']|${CODE_POINT}`;
const IN_LOCAL = String.raw`%[\da-fA-F]{2}|\\[_~.\-!$&'()*+,;=/?#@%]`;
const PREFIX = `(?!_)[${NAME_START}](?:[.${NAME_PART}]*[${NAME_PART}])?`;
const LOCAL = `(?:[${NAME_START}:\\d]|${IN_LOCAL})(?:\\.*(?:[:${NAME_PART}]|${IN_LOCAL}))*`;

const GAP = /(?:[ \t\r\n]+|#[^\r\n]*)*/y;
const VARIABLE = new RegExp(
  `[?$][${NAME_START}\\d][${NAME_START}\\d\\u00b7\\u0300-\\u036f\\u203f\\u2040]*`,
  'uy',
);
const IRI = new RegExp(`<(?:[^<>"{}|^\`\\\\\\0- ]|${CODE_POINT})*>`, 'y');
const NAME = new RegExp(`(?:${PREFIX})?:(?:${LOCAL})?`, 'uy');
const BLANK = new RegExp(`_:${BLANK_LABEL}`, 'uy');
const STRING = new RegExp(
  ['"', "'"]
    .flatMap((mark) => [
      `${mark}{3}[^${mark}\\\\]*(?:(?:${mark}(?!${mark}{2})|${ESCAPE})[^${mark}\\\\]*)*${mark}{3}`,
      `${mark}[^${mark}\\\\\\r\\n]*(?:(?:${ESCAPE})[^${mark}\\\\\\r\\n]*)*${mark}`,
    ])
    .join('|'),
  'y',
);
const TAG = /@[a-zA-Z]+(?:-[a-zA-Z\d]+)*(?:--[a-zA-Z]+)?/y;
const NUMBER = /[+-]?(?:(?:\d+\.\d*|\.?\d+)[eE][+-]?\d+|\d*\.\d+|\d+)/y;
const WORD = /[A-Za-z]\w*/y;
const SIGN = /<<\(?|\)>>|>>|[<>!]=|&&|\|[|}]|\{\||\^\^|[{}()[\].,;*/+\-!=<>^|?~]/y;

export class Tokens {
  /** The token at hand. A keyword is in lower case. */
  kind: Kind = 'end';
  text = '';
  private start = 0;
  private end = 0;

  constructor(private readonly query: string) {
    this.next();
  }

  /** Moves on, and returns the text of the token that was at hand. */
  next(): string {
    const { query, text } = this;
    GAP.lastIndex = this.end;
    GAP.test(query);
    this.start = GAP.lastIndex;
    const first = query[this.start];
    if (first === undefined) this.take('end', '');
    else if (!this.readTerm(first) && !this.read(SIGN, 'word') && !this.readName()) {
      this.take('other', first);
    }
    return text;
  }

  is(word: string): boolean {
    return this.text === word && this.kind === 'word';
  }

  /** Moves past a sign or a keyword if it is at hand. */
  accept(word: string): boolean {
    if (this.text !== word || this.kind !== 'word') return false;
    this.next();
    return true;
  }

  expect(word: string): void {
    if (!this.accept(word)) this.fail(quote(word.toUpperCase()));
  }

  /** Returns the text of a token that must be of a kind. `what` describes it. */
  expectKind(kind: Kind, what: string): string {
    return this.kind === kind ? this.next() : this.fail(what);
  }

  /** Refuses the token at hand. */
  fail(expected?: string): never {
    const where = expected ? `, where ${expected} must come` : '';
    if (this.kind === 'end') throw badQuery(`it ends too early${where}.`);
    const [rest] = this.query.slice(this.start).split(/[\r\n]/, 1);
    return this.refuse(`${quote(rest)} is unexpected${where}.`);
  }

  /** Refuses the query at the token at hand. */
  refuse(cause: string): never {
    const lines = this.query.slice(0, this.start).split(/\r\n?|\n/);
    throw badQuery(`line ${lines.length}, column ${lines[lines.length - 1].length + 1}: ${cause}`);
  }

  private readTerm(first: string): boolean {
    if (first === '?' || first === '$') return this.read(VARIABLE, 'variable');
    if (first === '<') return this.read(IRI, 'iri');
    if (first === '"' || first === "'") return this.read(STRING, 'string');
    if (first === '@') return this.read(TAG, 'tag');
    if (first === '_') return this.read(BLANK, 'blank');
    return first >= '+' && first <= '9' && this.read(NUMBER, 'number');
  }

  private readName(): boolean {
    if (this.read(NAME, 'name')) return true;
    if (!this.read(WORD, 'other')) return false;
    // The grammar needs no space after a keyword, as in LIMIT10.
    const { text } = this;
    for (
      let word = text.slice(0, LONGEST_KEYWORD).toLowerCase();
      word !== '';
      word = word.slice(0, -1)
    ) {
      if (!KEYWORDS.has(word) || (word === 'a' && text[0] !== 'a')) continue;
      this.take('word', word);
      break;
    }
    return true;
  }

  private read(pattern: RegExp, kind: Kind): boolean {
    pattern.lastIndex = this.start;
    if (!pattern.test(this.query)) return false;
    this.take(kind, this.query.slice(this.start, pattern.lastIndex));
    return true;
  }

  private take(kind: Kind, text: string): void {
    this.kind = kind;
    this.text = text;
    this.end = this.start + text.length;
  }
}

const LONGEST_KEYWORD = 'encode_for_uri'.length;
