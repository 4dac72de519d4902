/** Figures outside BEAR's protocol. docs/benchmarks.md explains each. */
import { historyPath, historyPaths, partNamed } from '../arguments.js';
import { compareSizes, fromChangesets, fromDumps } from './builds.js';
import { timeAppends, timeTiers } from './growth.js';
import { timeQueries } from './queries.js';
import { fromOneFile, fromRevisions } from './syntaxes.js';

const [part, ...rest] = process.argv.slice(2);
const history = (): string => historyPath(rest[0]);

const PARTS: Record<string, () => unknown> = {
  queries: () => timeQueries(history()),
  dumps: () => fromDumps(history()),
  sizes: () => compareSizes(historyPaths(rest)),
  changesets: () => fromChangesets(historyPaths(rest)),
  revisions: () => fromRevisions(history(), rest[1]),
  'one-file': () => fromOneFile(history()),
  append: () => timeAppends(rest[0] ?? '20e6'),
  tiers: () => timeTiers(history()),
};

await partNamed(PARTS, part)();
