/** Queries that an archive has not seen before, against hdt-cpp and N3.Store, which hold only the last version. */

import { basename, resolve } from 'node:path';
import { archiveOf, dump, storeOf } from '../archives.js';
import { refuse } from '../arguments.js';
import { inTurns } from '../clock.js';
import { vrdf } from '../processes.js';
import { saveJson, scratch } from '../scratch.js';
import { geometricMean, median, sum } from '../statistics.js';
import { printTable } from '../tables.js';
import { checkAgreement } from './agreement.js';
import { hdtRunner } from './hdt.js';
import { ownJob, runJob, TURNS, timedRounds } from './jobs.js';
import { drawRounds, UNSEEN_SHAPES } from './rounds.js';
import type { Answer, Job, Outcome, Timing } from './time-rounds.js';

/** For each shape, in microseconds: the median of the timed rounds. */
interface Figures {
  readonly perQuery: number[];
  readonly perRow: number[];
  readonly rows: number;
}

function figuresOf(turns: Outcome[], queries: number): Figures {
  const timed = timedRounds(turns);
  const medians = (count: (timing: Timing) => number): number[] =>
    UNSEEN_SHAPES.map((_, shape) =>
      median(timed.map((round) => (1e6 * round[shape].seconds) / count(round[shape]))),
    );
  return {
    perQuery: medians(() => queries),
    perRow: medians(({ rows }) => rows),
    rows: sum(timed.flat().map(({ rows }) => rows)) / turns.length,
  };
}

function measure(history: string, earlierModule?: string): Map<string, Figures> {
  const [file, fast] = [archiveOf(history), scratch('fast.vrdf')];
  vrdf('merge', file, '-o', fast, '--preset', 'fast', '--force');
  const lastVersion = dump(file, 'last.nt');
  const store = storeOf(file);
  const last = store.versions.count - 1;
  const held = drawRounds(store);
  const changed = drawRounds(store, { kind: 'diff', from: last >> 1, to: last });
  if (held[0][0].length === 0) refuse(`${history} has too few triples to fill the rounds.`);
  const own = ownJob(file, saveJson('held', held), store);
  const earlier = earlierModule && { ...own, module: resolve(earlierModule) };
  const jobs: Record<string, Job> = {
    'N3.Store': { ...own, file: lastVersion, module: undefined },
    vrdf: own,
    'vrdf fast': { ...own, file: fast },
    'vrdf lazy': { ...own, lazy: true },
    'vrdf Diff': { ...own, rounds: saveJson('changed', changed), query: 'diff' },
    'vrdf Ver': { ...own, query: 'ver' },
    'vrdf warm': { ...own, warm: true },
    'vrdf lazy, warm': { ...own, warm: true, lazy: true },
    ...(earlier && { earlier, 'earlier warm': { ...earlier, warm: true } }),
  };
  const hdt = hdtRunner(lastVersion, held);
  const answersOfN3 = (rounds: string, before?: string): Answer[][][] =>
    runJob({ ...jobs['N3.Store'], rounds, before, answers: true }).answers as Answer[][][];
  const middle = dump(file, 'middle.nt', '--at', `version:${last >> 1}`);
  const mat = { rounds: held, expected: answersOfN3(own.rounds) };
  const diff = { rounds: changed, expected: answersOfN3(jobs['vrdf Diff'].rounds, middle) };
  const engines = [
    ...(hdt ? [{ name: 'hdt-cpp', ...mat, comparesCounts: true, run: hdt }] : []),
    ...Object.entries(jobs).map(([name, job]) => ({
      name,
      ...(job.query === 'diff' ? diff : mat),
      // Ver also reads the rows of earlier versions.
      comparesCounts: job.query !== 'ver',
      run: (answers: boolean) => runJob({ ...job, answers }),
    })),
  ];
  const turns = inTurns(TURNS, engines, (engine, turn) => {
    const outcome = engine.run(turn === 0);
    checkAgreement(engine, outcome);
    return outcome;
  });
  const figures = new Map(
    engines.map(({ name, rounds }, i) => [name, figuresOf(turns[i], rounds[0][0].length)]),
  );
  console.log(
    `${basename(history)}: µs per query; each round has ${held[0][0].length} patterns of each shape\n`,
  );
  printTable(
    ['Engine', ...UNSEEN_SHAPES, 'Rows'],
    [...figures].map(([name, { perQuery, rows }]) => [name, ...perQuery, rows]),
  );
  console.log(
    `All engines agree with N3.Store on ${held.flat(2).length} patterns, and Diff on ${changed.flat(2).length}. Of Ver, only the rows of the last version are compared.`,
  );
  console.log(hdt ? 'hdt-cpp reports only numbers of rows, so only those are compared.\n' : '');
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

export function compareUnseen(histories: string[], earlierModule?: string): void {
  const all = histories.map((history) => measure(history, earlierModule));
  const rows = RATIOS.filter(([, other]) => all[0].has(other)).map(([name, other, unit]) => {
    const mean = (figures: Map<string, Figures>, engine: string): number =>
      geometricMean(figures.get(engine)?.[unit] ?? []);
    const ratios = all.map((figures) => mean(figures, other) / mean(figures, name));
    const title = `${name} against ${other}${unit === 'perRow' ? ', per row' : ''}`;
    return [title, ...ratios, geometricMean(ratios)];
  });
  const names = histories.map((path) => basename(path));
  printTable(['Speed (above 1 is faster)', ...names, 'Mean'], rows);
}
