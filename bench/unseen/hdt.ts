/** The rounds on hdt-cpp itself. */

import { execFileSync } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toRdfjs } from '../../src/terms/to-rdfjs.js';
import { PEERS, rdf2hdt, takesPart } from '../peers/peers.js';
import type { Rounds } from './rounds.js';
import type { Outcome } from './time-rounds.js';

const PROGRAM = join(PEERS, 'hdt/bin/hdt-rounds');

/** HDT stores IRIs without brackets, and literals without escapes. */
function spelled(text: string): string {
  if (text === '?') return '';
  if (text[0] === '_') return text;
  const { value } = toRdfjs(text);
  return text[0] === '"' ? `"${value}${text.slice(text.lastIndexOf('"'))}` : value;
}

/** What runs the rounds on the version in `dump`; undefined if hdt-cpp is not built. */
export function hdtRunner(dump: string, rounds: Rounds): (() => Outcome) | undefined {
  if (!takesPart('hdt-cpp', existsSync(PROGRAM))) return undefined;
  const [file, input] = [`${dump}.hdt`, `${dump}.rounds`];
  const shapes = rounds[0].length;
  rdf2hdt(PEERS, dump, file);
  const terms = rounds.flat(3).map((text) => `${spelled(text)}\0`);
  writeFileSync(input, `${rounds.length} ${shapes} ${rounds[0][0].length}\n${terms.join('')}`);
  return () => {
    const lines = execFileSync(PROGRAM, [file, input], { encoding: 'utf8' }).split('\n');
    const timings = rounds.map((round, i) =>
      round.map((_, shape) => {
        const [seconds, rows] = lines[i * shapes + shape].split(' ').map(Number);
        return { seconds, rows };
      }),
    );
    return { timings };
  };
}
