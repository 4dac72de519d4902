/** Size and speed of the variants on each given history. */

import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { readContainer } from '../../src/format/node-file.js';
import { Store } from '../../src/query/store.js';
import { build } from '../archives.js';
import { bundled, runScript } from '../processes.js';
import { sampleQueries } from '../query-sets.js';
import { saveJson, scratch } from '../scratch.js';
import { geometricMean } from '../statistics.js';
import { printTable } from '../tables.js';
import { flagsOf, VARIANTS } from './list.js';
import type { IdTimes } from './time-queries.js';

export async function compareVariants(histories: string[], onlyPresets = false): Promise<void> {
  const timer = await bundled('variants/time-queries');
  const archive = scratch('a.vrdf');
  for (const history of histories.length > 0 ? histories : ['datasets/sample']) {
    let queries: string | undefined;
    let expectedRows: number | undefined;
    const rows = VARIANTS.filter((settings) => settings.preset || !onlyPresets).map((settings) => {
      const { seconds } = build(history, archive, ...flagsOf(settings));
      const container = readContainer(archive);
      queries ??= saveJson('queries', sampleQueries(new Store(container), 10, 1, 20_000));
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
      return [`\`${flagsOf(settings).join(' ')}\``, ...figures];
    });
    const times = ['Build s', 'Mat µs', 'Diff µs', 'Ver µs', 'µs per decoded term'];
    console.log(`${basename(history)}\n`);
    printTable(['Options', 'KiB', 'terms', 'rdf', 'ver', ...times], rows);
  }
}
