/** Turtle and TriG, through N3.js. */

import { EventEmitter } from 'node:events';
import { Parser } from 'n3';
import { printable } from '../../../common/errors.js';
import { RDF } from '../../../terms/canonical.js';
import { CUT_SHORT } from '../fault-log.js';
import { type Declaration, MAX_NESTING, type Reading, type StatementParser } from './reading.js';
import { TurtleRepairer } from './turtle-repair.js';

const OPENING = new Set(['[', '(', '<<', '<<(', '{|']);
const CLOSING = new Set([']', ')', '>>', ')>>', '|}']);

/** N3.js refuses `^^rdf:langString` itself; this lets it through, to be repaired as in any syntax. */
class LenientParser extends Parser {
  _completeLiteral(token: { type: string }, component: unknown): unknown {
    const { _readEntity, _factory, _literalValue } = this as unknown as N3Internals;
    const datatype = token.type.startsWith('type') ? _readEntity.call(this, token) : undefined;
    if (datatype?.value.startsWith(RDF)) {
      return { token: null, literal: _factory.literal(_literalValue, datatype) };
    }
    return (Parser.prototype as LenientParser)._completeLiteral.call(this, token, component);
  }
}

interface N3Internals {
  readonly _factory: Reading['factory'];
  readonly _literalValue: string;
  _readEntity(token: object): ReturnType<Reading['factory']['namedNode']> | undefined;
}

/** The private fields that hold the state of N3.js's parser. */
interface N3State {
  readonly _base: string;
  readonly _readCallback: unknown;
  readonly _readInTopContext: unknown;
  readonly _readBeforeTopContext: unknown;
  readonly _lexer: { _input: string | null | undefined; _line: number };
}

const [TAB, LF, CR, SPACE, DOT] = [0x09, 0x0a, 0x0d, 0x20, 0x2e];

/** Guesses that a statement ends after the next line that ends in a dot. */
function guessStatementEnd(bytes: Uint8Array, start: number, limit: number): number {
  for (let at = start, last = 0; at < limit; at++) {
    const byte = bytes[at];
    if (last === DOT && (byte === LF || (byte === CR && at + 1 < limit && bytes[at + 1] !== LF))) {
      return at + 1;
    }
    if (byte !== SPACE && byte !== TAB && byte !== CR) last = byte;
  }
  return 0;
}

export function openTurtle(
  reading: Reading,
  format: 'turtle' | 'trig' = 'turtle',
): StatementParser {
  const { faults, factory, base } = reading;
  const declarations: Declaration[] = [];
  const prefixes = new Map<string, string>();
  let line = 1;
  let depth = 0;
  let lastToken = '';
  let token = '';
  let ended = false;
  // N3.js reads any emitter, and does all its work inside `emit`: so errors can simply be thrown.
  const input = new EventEmitter();
  const callbacks = {
    onPrefix(name: string, { value }: { value: string }): void {
      reading.declarePrefix(name, value);
      if (prefixes.get(name) !== value) {
        declarations.push({ text: `${name}: ${value}`, prefix: [name, value] });
      }
      prefixes.set(name, value);
    },
    onToken(next: { type: string; value: string; line: number }): void {
      lastToken = token;
      token = next.value || next.type;
      line = next.line;
      if (CLOSING.has(next.type)) depth--;
      else if (OPENING.has(next.type) && ++depth > MAX_NESTING) {
        throw faults.refusal(
          line,
          `brackets nest deeper than the limit of ${MAX_NESTING}.`,
          'LIMIT',
        );
      }
    },
    onQuad(
      error: (Error & { context?: { line?: number } }) | null,
      quad: Parameters<Reading['emit']>[0] | null,
    ): void {
      if (quad) reading.emit(quad, line);
      if (!error) return;
      // N3.js's message quotes the last term, which may be missing, or a blank node that has no label yet.
      const cause = printable(
        error.message
          .replace(/ on line \d+\.$/, '')
          .replace(/"undefined"/, `"${lastToken}"`)
          .replace(/"_:_\p{Cc}[^"]*"/u, 'a blank node')
          .slice(0, 200),
      );
      const remedy = ended
        ? CUT_SHORT
        : 'Fix the file: --lenient repairs terms in Turtle, but cannot skip a statement.';
      throw faults.broken(error.context?.line ?? line, cause, remedy);
    },
  };
  // Given an empty prefix, N3.js invents one; given '_:', it keeps the labels.
  const parser = new (faults.lenient ? LenientParser : Parser)({
    format,
    factory,
    baseIRI: base,
    blankNodePrefix: '_:',
  });
  parser.parse(input, callbacks as never);
  const repairer = faults.lenient ? new TurtleRepairer(faults) : undefined;
  const state = parser as unknown as N3State;
  let declaredBase = state._base;
  /** The incomplete last line, held back because the repairer takes whole lines. */
  let unfinished = '';
  const pass = (text: string): void => {
    input.emit('data', repairer?.repair(text) ?? text);
    if (state._base !== declaredBase) {
      declarations.push({ text: `<${(declaredBase = state._base)}>` });
    }
  };
  return {
    syntax: format,
    declarations,
    mayResume: true,
    get isBetween(): boolean {
      const { _readCallback: next, _lexer: lexer } = state;
      const isAtTop =
        next !== undefined &&
        (next === state._readInTopContext || next === state._readBeforeTopContext);
      return isAtTop && !lexer._input && unfinished === '';
    },
    write(text) {
      const end = repairer
        ? Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1
        : text.length;
      if (end > 0) pass(unfinished + text.slice(0, end));
      unfinished = end > 0 ? text.slice(end) : unfinished + text;
    },
    end() {
      pass(unfinished);
      ended = true;
      input.emit('end');
    },
    guessEnd: guessStatementEnd,
    skip(_, next) {
      state._lexer._line = next;
      // Otherwise the lexer takes the next text for the start of the file, where it allows a byte order
      // mark.
      state._lexer._input ??= '';
      if (repairer) repairer.line = next;
    },
    takeEffects: () => undefined,
    repeatEffects: () => true,
  };
}
