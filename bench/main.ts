/** `npm run bench`. A benchmark is loaded only when it runs, so none pays for another's imports. */

import { Command, Option } from 'commander';
import { addHistory, historyPath, positiveNumber } from './arguments.js';
import { startSmokeRun } from './smoke.js';

const program = new Command('bench')
  .description("vrdf's benchmarks. docs/benchmarks.md has their methods and their figures.")
  .option('--smoke', 'only check that it runs: the fewest rounds, on the least synthetic data')
  .on('option:smoke', startSmokeRun)
  .configureHelp({ showGlobalOptions: true })
  .addHelpText(
    'after',
    `
Examples:
  npm run bench -- nomisma                 the same as: bear nomisma
  npm run bench -- unseen nomisma rda
  npm run bench -- targets sizes nomisma
  npm run bench -- bear --help             the options of one command`,
  );

const HISTORY = 'a path, or the name of a fetched history';

function onHistory(parent: Command, name: string, description: string): Command {
  return parent.command(name).description(description).argument('<history>', HISTORY, historyPath);
}

function onHistories(parent: Command, name: string, description: string): Command {
  return parent
    .command(name)
    .description(description)
    .argument('<history...>', HISTORY, addHistory);
}

program
  .command('bear', { isDefault: true })
  .description("BEAR's protocol on vrdf and its peers (the default command)")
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
  .action(async (given: string[], options) =>
    (await import('./bear/harness.js')).runHarness(given.map(historyPath), options),
  );

onHistories(program, 'unseen', 'new queries, against hdt-cpp and N3.Store')
  .option('--earlier <index.js>', 'also measure this other build of vrdf')
  .action(async (histories, { earlier }) =>
    (await import('./unseen/compare.js')).compareUnseen(histories, earlier),
  );
onHistories(program, 'sparql', 'SPARQL on nomisma or dbpedia-ontology, against Oxigraph').action(
  async (histories) => (await import('./sparql/compare.js')).compareSparql(histories),
);
onHistory(program, 'joins', 'joins, against Oxigraph and Comunica').action(async (history) =>
  (await import('./joins/compare.js')).compareJoins(history),
);
program
  .command('variants')
  .description('size and speed of each variant of vrdf')
  .argument('[history...]', `${HISTORY} (default: datasets/sample)`, addHistory)
  .option('--presets', 'only the presets')
  .action(async (histories, { presets }) =>
    (await import('./variants/compare.js')).compareVariants(histories, presets),
  );
onHistory(program, 'graphs', 'what named graphs cost')
  .option('--preset <name>', 'as for vrdf build', 'balanced')
  .action(async (history, { preset }) =>
    (await import('./graphs.js')).compareGraphs(history, preset),
  );
program
  .command('hdt-input')
  .description('building from an HDT file, against building from its N-Triples')
  .argument('<file.nt...>', 'N-Triples files')
  .action(async (files) => (await import('./hdt-input.js')).compareInputs(files));
program
  .command('succinct')
  .description('rank and select on bits, against sdsl-lite, fast-bitset and mnemonist')
  .argument('[exponent...]', 'measure on 2^exponent bits', ['20', '27'])
  .action(async (exponents: string[]) =>
    (await import('./succinct/compare.js')).compareBits(exponents.map(positiveNumber)),
  );

const targets = program.command('targets').description('sizes, builds, appends and whole commands');
onHistories(targets, 'sizes', 'the size of the archive, against xz and HDT').action(
  async (histories) => (await import('./targets/builds.js')).compareSizes(histories),
);
onHistories(targets, 'changesets', 'building from changesets, against rdf2hdt').action(
  async (histories) => (await import('./targets/builds.js')).fromChangesets(histories),
);
onHistory(targets, 'dumps', 'building from one file per version, against N3.js and rdf2hdt').action(
  async (history) => (await import('./targets/builds.js')).fromDumps(history),
);
onHistory(targets, 'revisions', 'building from revisions in git, against serdi or rapper')
  .argument('<syntax>', 'ttl (needs serdi) or rdf (needs rapper)')
  .action(async (history, syntax) =>
    (await import('./targets/syntaxes.js')).fromRevisions(history, syntax),
  );
onHistory(targets, 'one-file', 'building the last version from N-Triples, Turtle and bzip2').action(
  async (history) => (await import('./targets/syntaxes.js')).fromOneFile(history),
);
targets
  .command('append')
  .description('a full and a quick append to a synthetic archive')
  .argument('[triples]', 'distinct triples in the archive', positiveNumber, 20e6)
  .action(async (triples) => (await import('./targets/growth.js')).timeAppends(triples));
onHistory(
  targets,
  'tiers',
  'queries after 100 quick appends, against the compacted archive',
).action(async (history) => (await import('./targets/growth.js')).timeTiers(history));
onHistory(targets, 'queries', 'queries on IDs, on whole versions, and from the shell').action(
  async (history) => (await import('./targets/queries.js')).timeQueries(history),
);

const scale = program.command('scale').description('the limits of memory, size and versions');
onHistory(scale, 'memory', 'peak memory of a build, with and without a budget').action(
  async (history) => (await import('./scale.js')).compareBudgets(history),
);
onHistory(
  scale,
  'look-up',
  'one look-up in a large synthetic archive, against this history',
).action(async (history) => (await import('./scale.js')).compareLookUps(history));
scale
  .command('bear-a')
  .description('building synthetic data in the shape of BEAR-A, against a tenth of it')
  .argument('[triples]', 'distinct triples', positiveNumber, 101e6)
  .action(async (triples) => (await import('./scale.js')).buildTenfold(triples));
scale
  .command('large')
  .description('building and querying an archive of more than 4 GiB')
  .action(async () => (await import('./scale.js')).buildLarge());
scale
  .command('instant')
  .description('building and querying 21,046 synthetic versions')
  .action(async () => (await import('./scale.js')).buildManyVersions());

const serve = program.command('serve').description('the commands, the server and the explorer');
onHistory(serve, 'commands', 'log, search, summary, versions and diff, as whole processes').action(
  async (history) => (await import('./serve/commands.js')).timeCommands(history),
);
onHistory(serve, 'load', 'the server under 50 clients, with runaway and malformed requests').action(
  async (history) => (await import('./serve/load.js')).timeLoad(history),
);
onHistory(serve, 'explorer', 'what the explorer fetches to show a term')
  .option('--no-browser', 'only publish the site, and leave Chromium out')
  .action(async (history, { browser }) =>
    (await import('./serve/explorer.js')).countFetches(history, browser),
  );

await program.parseAsync();
