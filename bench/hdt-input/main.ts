/** Builds from the HDT file of each N-Triples file, and from that file itself. Usage: FILE.nt... */

import { join } from 'node:path';
import { PEERS, rdf2hdt } from '../peers/peers.js';
import { median } from '../statistics.js';
import { markdownTable, rounded } from '../tables.js';
import { scratchFolder, vrdf } from '../workbench.js';

const TURNS = 7;
const folder = scratchFolder();
const hdt = join(folder, 'input.hdt');

const rows = process.argv.slice(2).map((source) => {
  try {
    rdf2hdt(PEERS, source, hdt);
  } catch {
    return [source, 'refused by rdf2hdt', '', '', ''];
  }
  const outputs = ['text.vrdf', 'hdt.vrdf'].map((name) => join(folder, name));
  const turns = Array.from({ length: TURNS }, () =>
    [source, hdt].map((input, i) => vrdf('build', input, '-o', outputs[i], '--force').seconds),
  );
  const [fromText, fromHdt] = outputs.map((_, i) => median(turns.map((turn) => turn[i])));
  const same = vrdf('mat', outputs[0]).output === vrdf('mat', outputs[1]).output;
  return [
    source,
    same ? 'the same' : 'differ',
    ...[fromText, fromHdt, fromHdt / fromText].map(rounded),
  ];
});
console.log(markdownTable(['File', 'Triples', 'From N-Triples, s', 'From HDT, s', 'Ratio'], rows));
