/** What it costs to add to an archive, and to query one that has grown quickly. */

import { copyFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { appendToArchive, compactArchive } from 'vrdf';
import { SyntheticHistory } from '../../datasets/synthetic/history.js';
import { SHAPES, type Shape } from '../../datasets/synthetic/shapes.js';
import { writeSynthetic } from '../../datasets/synthetic/write.js';
import { formatBytes, formatCount } from '../../src/common/units.js';
import { readContainer } from '../../src/format/node-file.js';
import { describe } from '../../src/query/info.js';
import { Store } from '../../src/query/store.js';
import { geometricMean, median } from '../statistics.js';
import { markdownTable, rounded } from '../tables.js';
import { drawRounds, UNSEEN_SHAPES, WARM_UP_ROUNDS } from '../unseen/rounds.js';
import type { Job, Timing } from '../unseen/time-rounds.js';
import { archiveOf, beside, bundled, runScript, scratchFolder, vrdf } from '../workbench.js';

export function timeAppends(triples: string): void {
  const folder = scratchFolder();
  const [input, built, archive, patch] = ['synthetic', 'built.vrdf', 'a.vrdf', 'more.rdfp'].map(
    (name) => join(folder, name),
  );
  const shape = SHAPES.find(({ name }) => name === 'bear-a') as Shape;
  const written = writeSynthetic(
    new SyntheticHistory(shape, 1, Number(triples)),
    input,
    'changesets',
  );
  const build = vrdf('build', input, '-o', built);
  rmSync(input, { recursive: true });
  const old = vrdf('mat', built, '--limit', '50').output.trimEnd().split('\n');
  writeFileSync(
    patch,
    old.map((line, i) => `D ${line}\nA ${line.split(' ', 2).join(' ')} "new ${i}" .\n`).join(''),
  );
  const [full, quick] = [[], ['--quick']].map((flags) => {
    copyFileSync(built, archive);
    return vrdf('append', archive, patch, ...flags);
  });
  const rows = Object.entries({
    '`build`': build,
    '`append` of 100 changes': full,
    'the same with `--quick`': quick,
  });
  console.log(
    markdownTable(
      [
        `${formatCount(written.triples)} synthetic triples, ${formatBytes(statSync(built).size)}`,
        's',
        'Times as fast',
        'Peak MB',
      ],
      rows.map(([name, { seconds, peakBytes }]) => [
        name,
        ...[seconds, build.seconds / seconds, peakBytes / 1e6].map(rounded),
      ]),
    ),
  );
}

const QUICK_APPENDS = 100;
const TURNS = 3;

/** The last hundred changesets of a history are appended one by one. */
export async function timeTiers(history: string): Promise<void> {
  const folder = scratchFolder();
  const [changes, grown, compacted] = ['changes', 'grown.vrdf', 'compacted.vrdf'].map((name) =>
    join(folder, name),
  );
  vrdf('export', archiveOf(history, folder), '-o', changes, '--layout', 'patch');
  const files = readdirSync(changes)
    .filter((name) => /^\d/.test(name))
    .sort()
    .map((name) => join(changes, name));
  vrdf('build', ...files.slice(0, -QUICK_APPENDS), '-o', grown);
  for (const file of files.slice(-QUICK_APPENDS)) {
    await appendToArchive({ archive: grown, inputs: [file], quick: true });
  }
  copyFileSync(grown, compacted);
  await compactArchive({ archive: compacted });
  const [store, last] = [new Store(readContainer(compacted)), files.length - 1];
  const rounds = join(folder, 'rounds.json');
  const drawn = drawRounds(store, { kind: 'any', from: last, to: last }, 1);
  writeFileSync(
    rounds,
    JSON.stringify(
      drawn.map((round) => [
        ...round,
        round[0].slice(0, 5).map(([, predicate]) => ['?', predicate, '?']),
      ]),
    ),
  );
  const script = await bundled(beside(import.meta.url, '../unseen/time-rounds.ts'));
  const rows = ([undefined, 'diff', 'ver'] as const).map((query) => {
    const turns = Array.from({ length: TURNS }, () =>
      [grown, compacted].map((file) => {
        const job: Job = {
          rounds,
          file,
          module: beside(import.meta.url, '../../dist/index.js'),
          between: [last >> 1, last],
          ...(query && { query }),
        };
        return runScript<{ timings: Timing[][] }>(script, JSON.stringify(job)).timings.slice(
          WARM_UP_ROUNDS,
        );
      }),
    );
    const [own, other] = [0, 1].map((i) => turns.flatMap((turn) => turn[i]));
    if (
      own.some((round, i) => round.some((timing, shape) => timing.rows !== other[i][shape].rows))
    ) {
      throw new Error('the answers differ');
    }
    const ratios = own[0].map(
      (_, shape) =>
        median(own.map((round) => round[shape].seconds)) /
        median(other.map((round) => round[shape].seconds)),
    );
    return [query ?? 'mat', ...[...ratios, geometricMean(ratios)].map(rounded)];
  });
  const { quickVersions } = describe(new Store(readContainer(grown)));
  console.log(
    `${basename(history)}: ${quickVersions} versions are in the second tier; the file is ${rounded(statSync(grown).size / statSync(compacted).size)} times as large.\n`,
  );
  console.log(markdownTable(['Times as long as compacted', ...UNSEEN_SHAPES, '?P?', 'Mean'], rows));
}
