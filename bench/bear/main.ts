/** `npm run bench`: BEAR's protocol on vrdf and on its peers. docs/benchmarks.md has the method. */

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { SyntheticHistory } from '../../datasets/synthetic/history.js';
import { SHAPES } from '../../datasets/synthetic/shapes.js';
import { writeSynthetic } from '../../datasets/synthetic/write.js';
import { formatBytes } from '../../src/common/units.js';
import { readContainer } from '../../src/format/node-file.js';
import { Store } from '../../src/query/store.js';
import { historyPaths, refuse } from '../arguments.js';
import { compressedBytes, hasCommand, PEERS } from '../peers/peers.js';
import { sampleQueries } from '../query-sets.js';
import { htmlReport, sizeChart } from '../report/html.js';
import type { Results } from '../report/results.js';
import { textReport } from '../report/summary.js';
import { sum } from '../statistics.js';
import { beside, bundled, scratchFolder, vrdf } from '../workbench.js';
import { runContestant } from './contest.js';
import { contestants } from './contestants.js';
import { spreadVersions } from './history.js';
import { Model } from './model.js';
import { readQueryFiles } from './query-files.js';
import { hasFixedLabels, versionsIn } from './source.js';

const command = new Command('npm run bench --')
  .argument(
    '[history...]',
    'the name of a fetched history, or inputs as for vrdf build (default: synthetic data in the shape of BEAR-B day)',
  )
  .option('--queries <path...>', "BEAR's query files or their folders (default: seeded samples)")
  .option('--engines <name...>', 'only these peers: ostrich, hdt-ic, hdt-cb, n3, oxigraph; or none')
  .option('--variants', 'every variant of vrdf, and not only the presets')
  .option('--lenient', 'as for vrdf build')
  .option('--per-set <n>', 'sampled queries for each shape and cardinality', Number, 10)
  .option('--versions <n>', 'ask every engine at so many evenly spaced versions', Number, 12)
  .option('--build-seconds <n>', 'stop a peer whose build takes longer', Number, 90)
  .option('--query-seconds <n>', 'stop a peer whose queries together take longer', Number, 120)
  .addOption(new Option('--cell-seconds <n>').hideHelp())
  .option('--cache <folder>', "keep the peers' stores here between runs")
  .option('--out <folder>', 'for results.json and report.html', 'out/bench')
  .parse();
const options = command.opts();
if (!(Number.isInteger(options.versions) && options.versions >= 2)) {
  refuse('--versions must be a whole number from 2.');
}
if (options.cellSeconds) {
  console.error('--cell-seconds has no effect. Use --versions and --query-seconds.');
}
const scratch = scratchFolder();

const inputs = command.args.length > 0 ? historyPaths(command.args) : [join(scratch, 'bear-b-day')];
if (command.args.length === 0) {
  writeSynthetic(new SyntheticHistory(SHAPES[1]), inputs[0], 'changesets');
}
const [reference, folder] = [join(scratch, 'reference.vrdf'), join(scratch, 'changesets')];
const lenient = options.lenient ?? false;
vrdf('build', ...(lenient ? ['--lenient'] : []), '-o', reference, '--', ...inputs);
vrdf('export', reference, '-o', folder, '--layout', 'changesets');
const store = new Store(readContainer(reference));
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

console.error('The right answers...');
let source = await versionsIn(inputs, scratch, lenient);
if (!source) {
  notices.push(
    "Only vrdf reads this kind of input, so the right answers come from vrdf's export of it.",
  );
}
source ??= (await versionsIn([folder], scratch, false)) ?? [];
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
  scratch,
  peers: resolve(PEERS),
  runner: await bundled(beside(import.meta.url, 'run-engine.ts')),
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
const chosen = contestants(PEERS, options.variants).filter(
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
  command.error('vrdf gave wrong answers.');
}
