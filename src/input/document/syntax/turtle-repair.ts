import { percentEncoded } from '../../../terms/canonical.js';
import type { FaultLog } from '../fault-log.js';

/** Just enough of Turtle's tokens to know an IRI from a string or a comment. */
const TOKEN = /\r\n?|\n|\\u(d[89ab][0-9a-f]{2})\\u(d[c-f][0-9a-f]{2})|\\[^\r\n]|"""|'''|["'#]|<</gi;
const TOKEN_OR_IRI = new RegExp(`${TOKEN.source}|<([^<>\\r\\n]*)>`, 'gi');

/** For a lenient build: repairs the IRIs and escapes that N3.js would refuse, before it sees them. */
export class TurtleRepairer {
  /** What opened the string or the comment that the text is in. */
  private inside = '';
  line = 1;

  constructor(private readonly faults: FaultLog) {}

  /** `text` ends with a line. */
  repair(text: string): string {
    let repaired = '';
    for (let at = 0; ; ) {
      const pattern = this.inside === '' ? TOKEN_OR_IRI : TOKEN;
      pattern.lastIndex = at;
      const match = pattern.exec(text);
      if (!match) return repaired + text.slice(at);
      // In a short string, the first of three quotes ends the string, so take only that one.
      const token =
        this.inside.length === 1 && match[0] === this.inside.repeat(3) ? this.inside : match[0];
      repaired += text.slice(at, match.index) + this.mended(token, match);
      at = match.index + token.length;
    }
  }

  private mended(token: string, [, high, low, iri]: RegExpExecArray): string {
    if (token[0] === '\r' || token[0] === '\n') {
      this.line++;
      if (this.inside.length === 1) this.inside = '';
    } else if (this.inside === '#') return token;
    else if (high) {
      this.faults.noteRepair('escaped surrogate pair', this.line);
      return String.fromCharCode(Number.parseInt(high, 16), Number.parseInt(low, 16));
    } else if (iri !== undefined) {
      // Backslashes stay: they start escapes.
      return `<${iri.replace(/[^\\]+/g, (part) => percentEncoded(part, (kind) => this.faults.noteRepair(kind, this.line)))}>`;
    } else if (token === this.inside) this.inside = '';
    else if (this.inside === '' && /^["'#]/.test(token)) this.inside = token;
    return token;
  }
}
