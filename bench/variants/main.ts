/** Size and speed of the variants on each given history. Usage: [--presets] HISTORY... */

import { statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { readContainer } from '../../src/format/node-file.js';
import { Store } from '../../src/query/store.js';
import { historyPaths } from '../arguments.js';
import { sampleQueries } from '../query-sets.js';
import { geometricMean } from '../statistics.js';
import { markdownTable, rounded } from '../tables.js';
import { beside, bundled, runScript, scratchFolder, vrdf } from '../workbench.js';
import { flagsOf, VARIANTS } from './list.js';
import type { IdTimes } from './time-queries.js';

const { values, positionals } = parseArgs({
  options: { presets: { type: 'boolean' } },
  allowPositionals: true,
});
const timer = await bundled(beside(import.meta.url, 'time-queries.ts'));
const folder = scratchFolder();
const [archive, queries] = ['a.vrdf', 'queries.json'].map((name) => join(folder, name));

for (const history of positionals.length > 0 ? historyPaths(positionals) : ['datasets/sample']) {
  let expectedRows: number | undefined;
  const rows = VARIANTS.filter((settings) => settings.preset || !values.presets).map((settings) => {
    const { seconds } = vrdf('build', history, '-o', archive, '--force', ...flagsOf(settings));
    const container = readContainer(archive);
    if (expectedRows === undefined) {
      writeFileSync(queries, JSON.stringify(sampleQueries(new Store(container), 10, 1, 20_000)));
    }
    const times = runScript<IdTimes>(timer, archive, queries);
    expectedRows ??= times.rows;
    if (times.rows !== expectedRows) {
      throw new Error(`${flagsOf(settings).join(' ')} gives other answers`);
    }
    const kib = (...names: string[]): number =>
      names.reduce((sum, name) => sum + (container.find(name)?.bytes ?? 0), 0) / 1024;
    const mean = (kind: keyof IdTimes['cells']): number =>
      geometricMean(times.cells[kind].map((cell) => cell.perQuery));
    const sizes = [
      statSync(archive).size / 1024,
      kib('phrases', 'dictionary'),
      kib('rdf-layer'),
      kib('ver-layer'),
    ];
    const figures = [...sizes, seconds, mean('mat'), mean('diff'), mean('ver'), times.term];
    return [`\`${flagsOf(settings).join(' ')}\``, ...figures.map(rounded)];
  });
  const header = [
    'Options',
    'KiB',
    'terms',
    'rdf',
    'ver',
    'Build s',
    'Mat µs',
    'Diff µs',
    'Ver µs',
    'µs per decoded term',
  ];
  console.log(`\n${basename(history)}\n\n${markdownTable(header, rows)}`);
}
