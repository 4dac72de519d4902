/**
 * The rows of RDF Patch, as Apache Jena reads them: Turtle's tokens, ended by a dot wherever the
 * lines break.
 */

import { legalLabel, type OnRepair, SyntaxFault } from '../../../terms/canonical.js';
import { ShorthandReader } from '../../../terms/pattern-text.js';
import type { Statement } from '../../../terms/term-reader.js';
import { toRdfjs } from '../../../terms/to-rdfjs.js';

export type PatchRow =
  | ({ readonly code: 'A' | 'D' } & Statement)
  | { readonly code: 'H' | 'PA'; readonly name: string; readonly value: string }
  | { readonly code: 'TX' | 'TB' | 'TC' | 'TA' | 'PD' | 'Z' };

const CODE = /(?:[ADHZ]|T[XBCA]|P[AD])(?![\w:])/y;
const STARTS_ROW = new RegExp(`^\\s*${CODE.source}`);
const GAP = /(?:\s+|#.*)*/y;
const WORD = /([\p{L}\d_-]+(?:\.[\p{L}\d_-]+)*):?|:/uy;
const BRACKETED_BLANK = /<_:([^<>\s]+)>/y;
const OPEN_QUOTED = /<<(?!\()/y;
const QUOTES = /"""|'''|["']/y;
/**
 * Matches each token that may contain quotes. The capture group matches the start of an unclosed long
 * string.
 */
const QUOTING_TOKEN =
  /"""(?:[^\\]|\\[^])*?"""|'''(?:[^\\]|\\[^])*?'''|("""|''')|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|<[^<>\s]*>|#.*/g;
const NO_PREFIXES = new Map<string, string>();

export class RowReader extends ShorthandReader {
  constructor(text: string, onRepair: OnRepair) {
    super(text, NO_PREFIXES, { onRepair });
  }

  row(): PatchRow {
    const code = this.acceptMatch(CODE)?.[0] as PatchRow['code'] | undefined;
    if (!code) {
      throw new SyntaxFault(
        'unknown row',
        'a row must start with A, D, TX, TC, TA, PA, PD, H or Z',
      );
    }
    if (code === 'A' || code === 'D') return { code, ...this.quad() };
    const row: PatchRow =
      code === 'H' || code === 'PA'
        ? { code, name: this.name(), value: this.name(true) }
        : { code };
    if (code === 'PD') this.name();
    if (this.accept('.')) return row;
    // A prefix may belong to a graph.
    if (code[0] === 'P' && !this.atEnd()) this.term();
    return this.accept('.') ? row : this.fail('missing dot', "'.'");
  }

  override term(depth = 0): string {
    const blank = this.acceptMatch(BRACKETED_BLANK);
    if (blank) return `_:${legalLabel(blank[1])}`;
    if (this.acceptMatch(OPEN_QUOTED)) return this.tripleTerm(depth + 1, '>>');
    const quotes = this.acceptMatch(QUOTES);
    return quotes ? this.literal(quotes[0]) : super.term(depth);
  }

  protected override skipBlanks(): void {
    const next = this.text.charCodeAt(this.position);
    if (next > 0x23) return;
    GAP.lastIndex = this.position;
    if (GAP.test(this.text)) this.position = GAP.lastIndex;
  }

  /** A bare word, or the text of a string or an IRI, which need not be absolute. */
  private name(isValue = false): string {
    const iri = this.acceptMatch(/<([^<>\s]*)>/y);
    if (iri) return iri[1];
    const word = isValue ? null : this.acceptMatch(WORD);
    return word ? (word[1] ?? '') : toRdfjs(this.term()).value;
  }
}

export interface Paragraph {
  /** Whole lines, joined by line feeds. */
  readonly text: string;
  readonly firstLine: number;
  /** Whether the file ends in it, without a line end. */
  readonly unfinished: boolean;
}

/**
 * Cuts text into stretches of whole rows, before each line that starts with a row's code. A broken
 * row then never swallows the next.
 */
export class ParagraphCutter {
  lines = 0;
  private pending: string[] = [];
  private inLongString = false;

  constructor(private readonly visit: (paragraph: Paragraph) => void) {}

  addLine(line: string): void {
    if (!this.inLongString && STARTS_ROW.test(line)) this.flush(false);
    this.lines++;
    this.pending.push(line);
    if (line.includes('"""') || line.includes("'''")) {
      this.inLongString = [...this.pending.join('\n').matchAll(QUOTING_TOKEN)].some(
        (token) => token[1],
      );
    }
  }

  flush(unfinished: boolean): void {
    const { pending } = this;
    this.pending = [];
    if (pending.length === 0) return;
    this.visit({
      text: pending.join('\n'),
      firstLine: this.lines + 1 - pending.length,
      unfinished: unfinished || this.inLongString,
    });
  }
}
