/** `npm run bench`. A benchmark is loaded only when it runs, so none pays for another's imports. */

import { Command, Option } from 'commander';
import { messageOf } from '../src/common/errors.js';
import { addParser } from './arguments.js';
import { startSmokeRun } from './smoke.js';

const HELP = `
A history is a path, or the name of one that npm run fetch-history has fetched. bear takes any
inputs of vrdf build; without one, it runs on synthetic data, and variants on datasets/sample.
  npm run bench -- nomisma                 the same as: bear nomisma
  npm run bench -- targets sizes nomisma rda
  npm run bench -- bear --help             the options of one command`;

const program = new Command('bench')
  .description("vrdf's benchmarks. docs/benchmarks.md has their methods and their figures.")
  .option('--smoke', 'only check that it runs: the fewest rounds, on the least synthetic data')
  .on('option:smoke', startSmokeRun)
  .configureHelp({ showGlobalOptions: true })
  .addHelpText('afterAll', HELP);

type Action = Parameters<Command['action']>[0];

/** Adds a subcommand. `run` gets its arguments, with each history as a path, and then its options. */
function add(parent: Command, usage: string, about: string, run: Action): Command {
  const command = parent.command(usage, { isDefault: about.endsWith('(default)') });
  command.registeredArguments.forEach(addParser);
  return command.description(about).action(run);
}

add(program, 'bear [history...]', "BEAR's protocol (default)", async (paths, options) =>
  (await import('./bear/harness.js')).runHarness(paths, options),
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
  .option('--out <folder>', 'for results.json and report.html', 'out/bench');
add(program, 'unseen <history...>', 'new queries, against peers', async (paths, options) =>
  (await import('./unseen/compare.js')).compareUnseen(paths, options.earlier),
).option('--earlier <index.js>', 'also measure this other build of vrdf');
add(program, 'joins <history>', 'joins, against Oxigraph and Comunica', async (history) =>
  (await import('./joins/compare.js')).compareJoins(history),
);
add(program, 'variants [history...]', 'each variant of vrdf', async (paths, options) =>
  (await import('./variants/compare.js')).compareVariants(paths, options.presets),
).option('--presets', 'only the presets');
add(program, 'graphs <history>', 'what named graphs cost', async (history, options) =>
  (await import('./graphs.js')).compareGraphs(history, options.preset),
).option('--preset <name>', 'as for vrdf build', 'balanced');
add(program, 'hdt-input <file.nt...>', 'building from HDT, against N-Triples', async (files) =>
  (await import('./hdt-input.js')).compareInputs(files),
);
add(program, 'succinct [exponent...]', 'rank and select on 2^20 and 2^27 bits', async (given) =>
  (await import('./succinct/compare.js')).compareBits(given.length > 0 ? given : [20, 27]),
);

const sparql = program.command('sparql').description('SPARQL: first runs, history, and growth');
add(
  sparql,
  'sets <history...>',
  'public queries, against peers (default)',
  async (paths, options) => (await import('./sparql/compare.js')).compareSparql(paths, options),
)
  .option('--queries <folder>', 'other .rq files than those of npm run fetch-queries')
  .option('--virtuoso', 'also measure Virtuoso, which is started on loopback')
  .option('--each', 'also print the times of each query');
add(sparql, 'history <history>', "the manual's questions about history", async (history) =>
  (await import('./sparql/history.js')).timeHistoryQuestions(history),
);
add(
  sparql,
  'growth',
  'random queries on synthetic data, and on ten times as much',
  async (options) => (await import('./sparql/growth.js')).findSteepQueries(options),
)
  .option('--queries <n>', 'how many', Number, 500)
  .option('--items <n>', 'the size of the smaller data', Number, 2000)
  .option('--seed <n>', 'for other queries', Number, 1);

const views = program.command('views').description('what branches, authors and valid time cost');
add(
  views,
  'branches <archive...>',
  'archives with several branches, against lines',
  async (paths) => (await import('./views/branches.js')).compareBranches(paths),
);
add(views, 'valid-time <history>', 'a synthetic period on every tenth triple', async (history) =>
  (await import('./views/valid-time.js')).timeValidAt(history),
);

const targets = program.command('targets').description('sizes, builds, appends and whole commands');
add(targets, 'sizes <history...>', "the archive's size, against xz and HDT", async (paths) =>
  (await import('./targets/builds.js')).compareSizes(paths),
);
add(targets, 'changesets <history...>', 'building, against rdf2hdt', async (paths) =>
  (await import('./targets/builds.js')).fromChangesets(paths),
);
add(targets, 'dumps <history>', 'building from one file per version', async (history) =>
  (await import('./targets/builds.js')).fromDumps(history),
);
add(targets, 'revisions <history> <ttl|rdf>', 'building from git', async (history, syntax) =>
  (await import('./targets/syntaxes.js')).fromRevisions(history, syntax),
);
add(targets, 'one-file <history>', 'building from N-Triples, Turtle and bzip2', async (history) =>
  (await import('./targets/syntaxes.js')).fromOneFile(history),
);
add(targets, 'append [triples]', 'appending to 20e6 synthetic triples', async (triples) =>
  (await import('./targets/growth.js')).timeAppends(triples ?? 20e6),
);
add(targets, 'tiers <history>', 'queries after 100 quick appends', async (history) =>
  (await import('./targets/growth.js')).timeTiers(history),
);
add(targets, 'queries <history>', 'queries on IDs and from the shell', async (history) =>
  (await import('./targets/queries.js')).timeQueries(history),
);

const scale = program.command('scale').description('the limits of memory, size and versions');
add(scale, 'memory <history>', 'a build with and without a memory budget', async (history) =>
  (await import('./scale.js')).compareBudgets(history),
);
add(scale, 'look-up <history>', 'one look-up, against a large archive', async (history) =>
  (await import('./scale.js')).compareLookUps(history),
);
add(scale, 'bear-a [triples]', 'building 101e6 synthetic triples, and a tenth', async (triples) =>
  (await import('./scale.js')).buildTenfold(triples ?? 101e6),
);
add(scale, 'large', 'building and querying an archive of more than 4 GiB', async () =>
  (await import('./scale.js')).buildLarge(),
);
add(scale, 'instant', 'building and querying 21,046 synthetic versions', async () =>
  (await import('./scale.js')).buildManyVersions(),
);

const serve = program.command('serve').description('the commands, the server and the explorer');
add(serve, 'commands <history>', 'log, search, summary, versions and diff', async (history) =>
  (await import('./serve/commands.js')).timeCommands(history),
);
add(serve, 'load <history>', 'the server under 50 clients', async (history) =>
  (await import('./serve/load.js')).timeLoad(history),
);
add(
  serve,
  'explorer <history>',
  'the explorer and mat over a slow network',
  async (history, options) =>
    (await import('./serve/explorer.js')).countFetches(history, options.browser),
).option('--no-browser', 'only publish the site, and leave Chromium out');

await program.parseAsync().catch((error) => {
  console.error(`error: ${messageOf(error)}`);
  process.exit(1);
});
