/** Builds from the HDT file of each N-Triples file, and from that file itself. */

import { build } from './archives.js';
import { race } from './clock.js';
import { hasHdt, PEERS, rdf2hdt, takesPart } from './peers/peers.js';
import { vrdf } from './processes.js';
import { scratch } from './scratch.js';
import { printTable } from './tables.js';

const TURNS = 7;

export function compareInputs(sources: string[]): void {
  const hdt = takesPart('rdf2hdt', hasHdt(PEERS)) ? scratch('input.hdt') : undefined;
  const outputOf = (input: string): string => scratch(input === hdt ? 'hdt.vrdf' : 'text.vrdf');
  const rows = sources.map((source) => {
    try {
      if (hdt) rdf2hdt(PEERS, source, hdt);
    } catch {
      return [source, 'refused by rdf2hdt'];
    }
    const inputs = hdt ? [source, hdt] : [source];
    const [fromText, fromHdt] = race(
      TURNS,
      inputs,
      (input) => build(input, outputOf(input)).seconds,
    );
    const [text, other] = inputs.map((input) => vrdf('mat', outputOf(input)).output);
    const verdict = hdt && (text === other ? 'the same' : 'differ');
    return [source, verdict, fromText, fromHdt, fromHdt / fromText];
  });
  printTable(['File', 'Triples', 'From N-Triples, s', 'From HDT, s', 'Ratio'], rows);
}
