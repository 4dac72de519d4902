/** Turtle and TriG, through N3.js. */

import { EventEmitter } from 'node:events';
import { Parser } from 'n3';
import { printable } from '../../../errors.js';
import { RDF } from '../../../terms/canonical.js';
import { CUT_SHORT } from '../fault-log.js';
import { MAX_NESTING, type Reading, textOf, wholeLines } from './reading.js';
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

export const readTurtle = (reading: Reading): Promise<void> => readWithN3(reading, 'turtle');
export const readTrig = (reading: Reading): Promise<void> => readWithN3(reading, 'trig');

async function readWithN3(reading: Reading, format: 'turtle' | 'trig'): Promise<void> {
  const { faults, factory, base } = reading;
  let line = 1;
  let depth = 0;
  let lastToken = '';
  let token = '';
  let ended = false;
  // N3.js reads any emitter, and does all its work inside `emit`: so errors can simply be thrown.
  const input = new EventEmitter();
  const callbacks = {
    onPrefix: (name: string, iri: { value: string }): void =>
      reading.declarePrefix(name, iri.value),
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
      // N3.js quotes the last term, which is not always there, or which has no label yet.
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
  for await (const text of repairer ? wholeLines(textOf(reading)) : textOf(reading)) {
    input.emit('data', repairer?.repair(text) ?? text);
  }
  ended = true;
  input.emit('end');
}
