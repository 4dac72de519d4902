/** BEAR's protocol on vrdf and on its peers. docs/benchmarks.md has the method. */

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { formatBytes } from '../../src/common/units.js';
import { exportFiles, storeOf, synthetic } from '../archives.js';
import { refuse } from '../arguments.js';
import { compressedBytes, hasCommand, PEERS } from '../peers/peers.js';
import { bundled, vrdf } from '../processes.js';
import { sampleQueries } from '../query-sets.js';
import { htmlReport, sizeChart } from '../report/html.js';
import type { Results } from '../report/results.js';
import { textReport } from '../report/summary.js';
import { scratch } from '../scratch.js';
import { unlessSmoke } from '../smoke.js';
import { sum } from '../statistics.js';
import { runContestant } from './contest.js';
import { contestants } from './contestants.js';
import { spreadVersions } from './history.js';
import { Model } from './model.js';
import { readQueryFiles } from './query-files.js';
import { hasFixedLabels, versionsIn } from './source.js';

/** main.ts describes each. */
interface Options {
  readonly queries?: string[];
  readonly engines?: string[];
  readonly variants?: boolean;
  readonly lenient?: boolean;
  readonly perSet: number;
  readonly versions: number;
  readonly buildSeconds: number;
  readonly querySeconds: number;
  readonly cellSeconds?: string;
  readonly cache?: string;
  readonly out: string;
}

const MAX_ROWS = 50_000;

export async function runHarness(given: string[], options: Options): Promise<void> {
  if (!(Number.isInteger(options.versions) && options.versions >= 2)) {
    refuse('--versions must be a whole number from 2.');
  }
  if (options.cellSeconds) {
    console.error('--cell-seconds has no effect. Use --versions and --query-seconds.');
  }
  const inputs = given.length > 0 ? given : [scratch('bear-b-day')];
  if (given.length === 0) synthetic('bear-b-day', unlessSmoke(undefined, 1000));
  const [reference, folder] = [scratch('reference.vrdf'), scratch('changesets')];
  const lenient = options.lenient ?? false;
  vrdf('build', ...(lenient ? ['--lenient'] : []), '-o', reference, '--', ...inputs);
  exportFiles(reference, 'changesets');
  const store = storeOf(reference);
  if (store.graphs) {
    refuse(
      'The peers have no named graphs. Build with --graphs merge, export the archive, and give that folder.',
    );
  }
  const { count: versions, rows } = store.versions;
  const history = {
    folder,
    versions,
    visited: spreadVersions(versions, options.versions),
    dumpTriples: sum(rows.map(({ triples }) => triples)),
  };

  const { queries, joins, notices } = options.queries
    ? readQueryFiles(options.queries)
    : {
        queries: sampleQueries(store, options.perSet, 1, MAX_ROWS),
        joins: [],
        notices: [] as string[],
      };
  const asked = new Set(queries.map(({ pattern }) => pattern.join(' ')));
  const warmUp = sampleQueries(store, options.perSet, 2, MAX_ROWS).filter(
    ({ pattern }) => !asked.has(pattern.join(' ')),
  );

  console.error('The right answers...');
  let source = await versionsIn(inputs, scratch(), lenient);
  if (!source) {
    notices.push(
      "Only vrdf reads this kind of input, so the right answers come from vrdf's export of it.",
    );
  }
  source ??= (await versionsIn([folder], scratch(), false)) ?? [];
  const checksBlankNodes = hasFixedLabels(source);
  if (!checksBlankNodes) {
    notices.push(
      'Rows with blank nodes are not checked, as each parser of this input labels them in its own way.',
    );
  }
  const model = new Model(queries, checksBlankNodes);
  for (const files of source) await model.addVersion(files, lenient);

  const contest = {
    history,
    peers: resolve(PEERS),
    runner: await bundled('bear/run-engine'),
    cache:
      options.cache &&
      resolve(
        options.cache,
        createHash('sha256')
          .update(store.digests())
          .update(String(history.visited))
          .digest('hex')
          .slice(0, 16),
      ),
    buildSeconds: options.buildSeconds,
    querySeconds: options.querySeconds,
    workload: { queries, warmUp, joins, checksBlankNodes },
    model,
  };
  const chosen = contestants(PEERS, options.variants ?? false).filter(
    ({ engine }) => engine === 'vrdf' || (options.engines?.includes(engine) ?? true),
  );
  const engines = chosen.flatMap((contestant) => {
    console.error(`${contestant.name}...`);
    return runContestant(contest, contestant, (notice) => notices.push(notice)) ?? [];
  });

  const compressors = (['gzip', 'xz'] as const).flatMap((name) => {
    if (!hasCommand(name)) {
      notices.push(`${name} is left out: it is not installed`);
      return [];
    }
    return [{ name: `${name} -9 of the changesets`, bytes: compressedBytes(name, folder) }];
  });

  const results: Results = {
    history: inputs.map((input) => basename(input)).join(', '),
    synthetic: inputs.some((input) => existsSync(join(input, 'SYNTHETIC.txt'))),
    versions,
    visited: history.visited.length,
    triples: store.versions.triples,
    queries: queries.length,
    machine: `${cpus()[0].model}, ${availableParallelism()} cores, ${formatBytes(totalmem())}, Node ${process.version}`,
    engines,
    compressors,
    notices,
  };
  mkdirSync(options.out, { recursive: true });
  writeFileSync(join(options.out, 'results.json'), JSON.stringify(results));
  writeFileSync(join(options.out, 'report.html'), htmlReport(results));
  writeFileSync(join(options.out, 'size-and-time.svg'), sizeChart(results, 'mat'));
  console.log(
    `${textReport(results)}\n\nThe report, with plots, is ${join(options.out, 'report.html')}.`,
  );
  if (engines.some((engine) => engine.isOurs && engine.cells.some((cell) => cell.wrong > 0))) {
    throw new Error('vrdf gave wrong answers.');
  }
}
