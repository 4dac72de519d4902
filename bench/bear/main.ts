/** `npm run bench`: BEAR's protocol on vrdf and on its peers. docs/benchmarks.md has the method. */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { Command } from 'commander';
import { SyntheticHistory } from '../../datasets/synthetic/history.js';
import { SHAPES } from '../../datasets/synthetic/shapes.js';
import { writeSynthetic } from '../../datasets/synthetic/write.js';
import { messageOf } from '../../src/errors.js';
import { readContainer } from '../../src/format/node-file.js';
import { Store } from '../../src/query/store.js';
import { formatBytes } from '../../src/units.js';
import { hasCommand, PEERS } from '../peers/peers.js';
import { sampleQueries } from '../query-sets.js';
import { htmlReport, sizeChart } from '../report/html.js';
import type { Results } from '../report/results.js';
import { textReport } from '../report/summary.js';
import { beside, bundled, scratchFolder, vrdf } from '../workbench.js';
import { runContestant } from './contest.js';
import { contestants } from './contestants.js';
import { Model } from './model.js';
import { readQueryFiles } from './query-files.js';

const command = new Command('npm run bench --')
  .argument(
    '[history...]',
    'inputs as for vrdf build (default: synthetic data in the shape of BEAR-B day)',
  )
  .option('--queries <path...>', "BEAR's query files or their folders (default: seeded samples)")
  .option('--engines <name...>', 'only these peers: ostrich, hdt-ic, hdt-cb, n3, oxigraph; or none')
  .option('--variants', 'every variant of vrdf, and not only the presets')
  .option('--lenient', 'as for vrdf build')
  .option('--per-set <n>', 'sampled queries for each shape and cardinality', Number, 10)
  .option('--cell-seconds <n>', 'past this, a peer visits only some versions in a cell', Number, 2)
  .option('--build-seconds <n>', 'past this, a peer is left out', Number, 600)
  .option('--cache <folder>', "keep the peers' stores here between runs")
  .option('--out <folder>', 'for results.json and report.html', 'out/bench')
  .parse();
const options = command.opts();
const scratch = scratchFolder();

const inputs = command.args.length > 0 ? command.args : [join(scratch, 'bear-b-day')];
if (command.args.length === 0) {
  writeSynthetic(new SyntheticHistory(SHAPES[1]), inputs[0], 'changesets');
}
const [reference, folder] = [join(scratch, 'reference.vrdf'), join(scratch, 'changesets')];
vrdf('build', ...(options.lenient ? ['--lenient'] : []), '-o', reference, '--', ...inputs);
vrdf('export', reference, '-o', folder, '--layout', 'changesets');
const store = new Store(readContainer(reference));
const history = { folder, versions: store.versions.count };

const MAX_ROWS = 50_000;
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

const contest = {
  history,
  scratch,
  peers: resolve(PEERS),
  runner: await bundled(beside(import.meta.url, 'run-engine.ts')),
  cache:
    options.cache &&
    resolve(options.cache, createHash('sha256').update(store.digests()).digest('hex').slice(0, 16)),
  buildSeconds: options.buildSeconds,
  workload: { queries, warmUp, joins, cellSeconds: options.cellSeconds },
  model: new Model(history, queries),
};
const chosen = contestants(PEERS, options.variants).filter(
  ({ engine }) => engine === 'vrdf' || (options.engines?.includes(engine) ?? true),
);
const engines = chosen.flatMap((contestant) => {
  console.error(`${contestant.name}...`);
  try {
    if (contestant.missing) throw new Error(`it is not installed; ${contestant.missing}`);
    return [runContestant(contest, contestant)];
  } catch (error) {
    if (contestant.name === 'vrdf') throw error;
    notices.push(
      `${contestant.name} is left out: ${messageOf(error).split('\n').slice(0, 6).join(' ')}`,
    );
    return [];
  }
});

const compressors = ['gzip', 'xz'].flatMap((name) => {
  if (!hasCommand(name)) {
    notices.push(`${name} is left out: it is not installed`);
    return [];
  }
  // In the order of the versions, which is the best for a compressor.
  const { stdout } = spawnSync(
    'sh',
    ['-c', `ls | sort -t_ -k2n | xargs cat | ${name} -9 | wc -c`],
    { cwd: folder, encoding: 'utf8' },
  );
  return [{ name: `${name} -9 of the changesets`, bytes: Number(stdout) }];
});

const results: Results = {
  history: inputs.map((input) => basename(input)).join(', '),
  synthetic: inputs.some((input) => existsSync(join(input, 'SYNTHETIC.txt'))),
  versions: history.versions,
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
console.log(`${textReport(results)}\n\nThe plots are in ${join(options.out, 'report.html')}.`);
if (engines.some((engine) => engine.isOurs && engine.cells.some((cell) => cell.wrong > 0))) {
  command.error('vrdf gave wrong answers.');
}
