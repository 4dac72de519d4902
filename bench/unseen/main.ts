/**
 * Queries that an archive has not seen before, against hdt-cpp and N3.Store, which hold only the last
 * version. Usage: [--earlier INDEX.js] HISTORY...  `--earlier` adds another build of vrdf.
 */

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import type { VersionTest } from '../../layers/ver/ver-layer.js';
import { readContainer } from '../../src/format/node-file.js';
import { Store } from '../../src/query/store.js';
import { historyPaths } from '../arguments.js';
import { geometricMean, median, sum } from '../statistics.js';
import { markdownTable, rounded } from '../tables.js';
import { archiveOf, beside, bundled, CLI, runScript, scratchFolder, vrdf } from '../workbench.js';
import { hdtRunner } from './hdt.js';
import { drawRounds, UNSEEN_SHAPES, WARM_UP_ROUNDS } from './rounds.js';
import type { Job, Timing } from './time-rounds.js';

const { values, positionals: given } = parseArgs({
  options: { earlier: { type: 'string' } },
  allowPositionals: true,
});
const histories = historyPaths(given);
const folder = scratchFolder();
const script = await bundled(beside(import.meta.url, 'time-rounds.ts'));

/** For each shape, in microseconds: the median of the timed rounds. */
interface Figures {
  readonly perQuery: number[];
  readonly perRow: number[];
  readonly rows: number;
}

/** Each engine runs this often, in turn with the others, so that noise meets them alike. */
const TURNS = 3;

function figuresOf(turns: Timing[][][], queries: number): Figures {
  const timed = turns.flatMap((timings) => timings.slice(WARM_UP_ROUNDS));
  const medians = (count: (timing: Timing) => number): number[] =>
    UNSEEN_SHAPES.map((_, shape) =>
      median(timed.map((round) => (1e6 * round[shape].seconds) / count(round[shape]))),
    );
  return {
    perQuery: medians(() => queries),
    perRow: medians(({ rows }) => rows),
    rows: sum(timed.flat().map(({ rows }) => rows)) / TURNS,
  };
}

function measure(history: string): Map<string, Figures> {
  const file = archiveOf(history, folder);
  const [fast, dump] = ['fast.vrdf', 'last.nt'].map((name) => join(folder, name));
  vrdf('merge', file, '-o', fast, '--preset', 'fast', '--force');
  execFileSync('sh', ['-c', '"$0" "$1" mat "$2" > "$3"', process.execPath, CLI, file, dump]);
  const store = new Store(readContainer(file));
  const last = store.versions.count - 1;
  const saved = (test: VersionTest): { rounds: string; queries: number } => {
    const drawn = drawRounds(store, test, 1);
    const rounds = join(folder, `${test.kind}.json`);
    writeFileSync(rounds, JSON.stringify(drawn));
    return { rounds, queries: drawn[0][0].length };
  };
  const module = beside(import.meta.url, '../../dist/index.js');
  const own = { ...saved({ kind: 'any', from: last, to: last }), file, module };
  const between = [last >> 1, last] as const;
  const earlier = values.earlier && { ...own, module: resolve(values.earlier) };
  const jobs: Record<string, Job & { queries: number }> = {
    'N3.Store': { ...own, file: dump, module: undefined },
    vrdf: own,
    'vrdf fast': { ...own, file: fast },
    'vrdf lazy': { ...own, lazy: true },
    'vrdf Diff': {
      ...own,
      ...saved({ kind: 'diff', from: between[0], to: last }),
      query: 'diff',
      between,
    },
    'vrdf Ver': { ...own, query: 'ver' },
    'vrdf warm': { ...own, warm: true },
    'vrdf lazy, warm': { ...own, warm: true, lazy: true },
    ...(earlier && { earlier, 'earlier warm': { ...earlier, warm: true } }),
  };
  const hdt = hdtRunner(dump, own.rounds);
  if (!hdt) console.error('hdt-cpp is left out: run bench/peers/setup.');
  const engines = [
    ...(hdt ? [{ name: 'hdt-cpp', queries: own.queries, run: hdt }] : []),
    ...Object.entries(jobs).map(([name, job]) => ({
      name,
      queries: job.queries,
      run: () => runScript<{ timings: Timing[][] }>(script, JSON.stringify(job)).timings,
    })),
  ];
  const turns = Array.from({ length: TURNS }, () => engines.map(({ run }) => run()));
  const figures = new Map(
    engines.map(({ name, queries }, i) => [
      name,
      figuresOf(
        turns.map((turn) => turn[i]),
        queries,
      ),
    ]),
  );
  const rows = [...figures].map(([name, { perQuery, rows }]) => [
    name,
    ...perQuery.map(rounded),
    rounded(rows),
  ]);
  console.log(
    `${basename(history)}: µs per query; each round has ${own.queries} patterns of each shape\n`,
  );
  console.log(`${markdownTable(['Engine', ...UNSEEN_SHAPES, 'Rows'], rows)}\n`);
  return figures;
}

const RATIOS = [
  ['vrdf', 'hdt-cpp', 'perQuery'],
  ['vrdf', 'N3.Store', 'perQuery'],
  ['vrdf fast', 'hdt-cpp', 'perQuery'],
  ['vrdf lazy', 'vrdf', 'perQuery'],
  ['vrdf Diff', 'vrdf', 'perRow'],
  ['vrdf Ver', 'vrdf', 'perRow'],
  ['vrdf lazy, warm', 'vrdf warm', 'perQuery'],
  ['vrdf', 'earlier', 'perQuery'],
  ['vrdf warm', 'earlier warm', 'perQuery'],
] as const;

const all = histories.map(measure);
const rows = RATIOS.filter(([, other]) => all[0].has(other)).map(([name, other, unit]) => {
  const mean = (figures: Map<string, Figures>, engine: string): number =>
    geometricMean(figures.get(engine)?.[unit] ?? []);
  const ratios = all.map((figures) => mean(figures, other) / mean(figures, name));
  return [
    `${name} against ${other}${unit === 'perRow' ? ', per row' : ''}`,
    ...[...ratios, geometricMean(ratios)].map(rounded),
  ];
});
console.log(
  markdownTable(
    ['Speed (above 1 is faster)', ...histories.map((path) => basename(path)), 'Mean'],
    rows,
  ),
);
