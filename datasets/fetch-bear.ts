import { join } from 'node:path';
import { Argument, Command, Option } from 'commander';
import { messageOf } from '../src/common/errors.js';
import { download } from './download.js';

const A_QUERIES = ['s', 'p', 'o', 'sp', 'po', 'so', 'spo'].flatMap((kind) =>
  ['-lowCardinality', '-highCardinality', ''].map(
    (size) => `BEAR_A/Queries/${kind}/${kind}-queries${size}.txt`,
  ),
);
const B_QUERIES = ['p/p.txt', 'po/po.txt', 'joins.zip'].map((name) => `BEAR_B/Queries/${name}`);
const C_QUERIES = Array.from({ length: 10 }, (_, i) => `BEAR_C/Queries/q${i + 1}.txt`);

const SETS: Record<string, { folder: string; queries: string[] }> = {
  a: { folder: 'BEAR_A/datasets', queries: A_QUERIES },
  'b-day': { folder: 'BEAR_B/datasets/day', queries: B_QUERIES },
  'b-hour': { folder: 'BEAR_B/datasets/hour', queries: B_QUERIES },
  'b-instant': { folder: 'BEAR_B/datasets/instant', queries: B_QUERIES },
  c: { folder: 'BEAR_C/datasets', queries: C_QUERIES },
};

const LAYOUTS: Record<string, string> = {
  IC: 'alldata.IC.nt.tar.gz',
  CB: 'alldata.CB.nt.tar.gz',
  TB: 'alldata.TB.nq.gz',
};

await new Command('npm run fetch-bear --')
  .description(
    "Downloads one of BEAR's data sets and its queries. Run it again to go on after a break.",
  )
  .addArgument(new Argument('<set>').choices(Object.keys(SETS)))
  .argument('[folder]', 'where to put it', 'out/bear')
  .addOption(
    new Option('--layout <name>', 'the others are reported to disagree with IC')
      .choices(Object.keys(LAYOUTS))
      .default('IC'),
  )
  .option('--from <url>', "BEAR's home, or a mirror", 'https://aic.ai.wu.ac.at/qadlod/bear/')
  .action(async (set: string, target: string, { layout, from }, command: Command) => {
    const { folder, queries } = SETS[set];
    const get = (path: string): Promise<boolean> =>
      download(`${from.replace(/\/$/, '')}/${path}`, join(target, path)).catch((error) =>
        command.error(messageOf(error)),
      );
    // Not every kind of BEAR-A's queries comes in every cardinality.
    let found = 0;
    for (const path of queries) if (await get(path)) found++;
    const data = `${folder}/${layout}/${LAYOUTS[layout]}`;
    console.error(`${found} query files; now ${data}`);
    if (!(await get(data))) command.error(`${from} has no ${data}. Name a mirror with --from.`);
    console.log(join(target, data));
  })
  .parseAsync();
