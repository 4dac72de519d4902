/** Turtle and TriG, through N3.js. */
import { EventEmitter } from 'node:events';
import { Parser } from 'n3';
import { printable } from '../../../errors.js';
import { MAX_NESTING, type Reading, textOf, wholeLines } from './reading.js';
import { TurtleRepairer } from './turtle-repair.js';

const OPENING = new Set(['[', '(', '<<', '<<(', '{|']);
const CLOSING = new Set([']', ')', '>>', ')>>', '|}']);

export const readTurtle = (reading: Reading): Promise<void> => readWithN3(reading, 'turtle');
export const readTrig = (reading: Reading): Promise<void> => readWithN3(reading, 'trig');

async function readWithN3(reading: Reading, format: 'turtle' | 'trig'): Promise<void> {
  const { faults, factory, base } = reading;
  let line = 1;
  let depth = 0;
  let ended = false;
  // N3.js reads any emitter, and does all its work inside `emit`: so errors can simply be thrown.
  const input = new EventEmitter();
  const callbacks = {
    onToken(token: { type: string; line: number }): void {
      line = token.line;
      if (CLOSING.has(token.type)) depth--;
      else if (OPENING.has(token.type) && ++depth > MAX_NESTING) {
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
      const cause = printable(error.message.replace(/ on line \d+\.$/, '').slice(0, 200));
      const remedy = ended
        ? 'The file ends here: is it cut short?'
        : 'Mend it: --lenient repairs IRIs in Turtle, but cannot skip a statement.';
      throw faults.refusal(error.context?.line ?? line, `${cause}. ${remedy}`);
    },
  };
  // Given an empty prefix, N3.js invents one; given '_:', it keeps the labels.
  const parser = new Parser({ format, factory, baseIRI: base, blankNodePrefix: '_:' });
  parser.parse(input, callbacks as never);
  const repairer = faults.lenient ? new TurtleRepairer(faults) : undefined;
  for await (const text of repairer ? wholeLines(textOf(reading)) : textOf(reading)) {
    input.emit('data', repairer?.repair(text) ?? text);
  }
  ended = true;
  input.emit('end');
}
