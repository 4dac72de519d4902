/** What it costs to add to an archive, and to query one that has grown quickly. */

import { copyFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { appendToArchive, compactArchive } from 'vrdf';
import { formatBytes, formatCount } from '../../src/common/units.js';
import { describe } from '../../src/query/info.js';
import { archiveOf, build, exportFiles, storeOf, synthetic } from '../archives.js';
import { vrdf } from '../processes.js';
import { saveJson, scratch } from '../scratch.js';
import { unlessSmoke } from '../smoke.js';
import { geometricMean } from '../statistics.js';
import { printTable, rounded } from '../tables.js';
import { ownJob, timeJobs, timeRatios } from '../unseen/jobs.js';
import { drawRounds, UNSEEN_SHAPES, withPredicates } from '../unseen/rounds.js';

export function timeAppends(triples: number): void {
  const [input, built, archive, patch] = ['bear-a', 'built.vrdf', 'a.vrdf', 'more.rdfp'].map(
    scratch,
  );
  const [, written] = synthetic('bear-a', triples);
  const whole = build(input, built);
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
  const steps = {
    '`build`': whole,
    '`append` of 100 changes': full,
    'the same with `--quick`': quick,
  };
  const title = `${formatCount(written.triples)} synthetic triples, ${formatBytes(statSync(built).size)}`;
  const rows = Object.entries(steps).map(([name, { seconds, peakBytes }]) => [
    name,
    seconds,
    whole.seconds / seconds,
    peakBytes / 1e6,
  ]);
  printTable([title, 's', 'Times as fast', 'Peak MB'], rows);
}

const QUICK_APPENDS = unlessSmoke(100, 1);

/** The last hundred changesets of a history are appended one by one. */
export async function timeTiers(history: string): Promise<void> {
  const [grown, compacted] = [scratch('grown.vrdf'), scratch('compacted.vrdf')];
  const files = exportFiles(archiveOf(history), 'patch');
  vrdf('build', ...files.slice(0, -QUICK_APPENDS), '-o', grown);
  for (const file of files.slice(-QUICK_APPENDS)) {
    await appendToArchive({ archive: grown, inputs: [file], quick: true });
  }
  copyFileSync(grown, compacted);
  await compactArchive({ archive: compacted });
  const store = storeOf(compacted);
  const rounds = saveJson('rounds', withPredicates(drawRounds(store)));
  const rows = ([undefined, 'diff', 'ver'] as const).map((query) => {
    const name = query ?? 'mat';
    const [own, other] = timeJobs(
      [grown, compacted].map((file) => ({ ...ownJob(file, rounds, store), query })),
    );
    const ratios = timeRatios(name, own, other);
    return [name, ...ratios, geometricMean(ratios)];
  });
  const { quickVersions } = describe(storeOf(grown));
  console.log(
    `${basename(history)}: ${quickVersions} versions are in the second tier; the file is ${rounded(statSync(grown).size / statSync(compacted).size)} times as large.\n`,
  );
  printTable(['Times as long as compacted', ...UNSEEN_SHAPES, '?P?', 'Mean'], rows);
}
