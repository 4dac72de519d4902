/** What `--valid-at` adds to a command, when every tenth triple of a real history has a synthetic period. */

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { RDF, XSD } from '../../src/terms/canonical.js';
import { archiveOf, build, exportFiles } from '../archives.js';
import { raceVrdf, vrdf } from '../processes.js';
import { scratch } from '../scratch.js';
import { unlessSmoke } from '../smoke.js';
import { printTable } from '../tables.js';

const DAY = 86_400_000;
/** Periods start within these days from 1970, and last as long at most. */
const DAYS = 20_000;
const DATE = '2020-04-01';

/** A triple's period comes and goes with it. */
function withPeriod(line: string, triple: string): string {
  const hash = crc32(triple);
  if (hash % 10 !== 0) return line;
  const reifier = `<http://example.org/period/${hash.toString(36)}${crc32(triple, 1).toString(36)}>`;
  const start = crc32(triple, 2) % DAYS;
  const bounds = Object.entries({
    validFrom: start,
    validThrough: start + (crc32(triple, 3) % DAYS),
  }).map(
    ([name, day]) =>
      `${reifier} <https://schema.org/${name}> "${new Date(day * DAY).toISOString().slice(0, 10)}"^^<${XSD}date> .`,
  );
  return [line, `${reifier} <${RDF}reifies> <<( ${triple} )>> .`, ...bounds].join('\n');
}

export function timeValidAt(history: string): void {
  const [inputs, file] = [scratch('periods'), scratch('periods.vrdf')];
  mkdirSync(inputs);
  for (const part of exportFiles(archiveOf(history), 'changesets')) {
    const text = readFileSync(part, 'utf8').replace(/(?<=^|\n)([^\n]*) \.(?=\n)/g, withPeriod);
    writeFileSync(join(inputs, basename(part)), text);
  }
  build(inputs, file);
  const periods = Number(vrdf('ver', file, '? rdf:reifies ?', '--count').output);
  const commands = {
    '`mat`, one row': ['mat', file, '--limit', '1'],
    '`mat --count`': ['mat', file, '--count'],
    '`diff --count`': ['diff', file, '--from', '0', '--count'],
    '`sparql`': ['sparql', file, 'SELECT (COUNT(*) AS ?n) { ?s a ?class }'],
  };
  const rows = Object.entries(commands).map(([name, args]) => {
    const [plain, valid] = raceVrdf(unlessSmoke(5, 1), [args, [...args, '--valid-at', DATE]]);
    return [name, periods, plain.seconds, valid.seconds - plain.seconds];
  });
  printTable(['Command', 'Quads with periods', 'Seconds', 'More with `--valid-at`'], rows);
}
