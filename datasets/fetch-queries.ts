/** Fetches a public set of SPARQL queries, as a folder with one file for each query. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Argument, Command } from 'commander';
import { messageOf } from '../src/common/errors.js';
import { counted } from '../src/common/units.js';
import { cloneAt, git } from './clone.js';
import { HISTORIES_FOLDER } from './histories.js';
import { PUBLIC_QUERY_SETS, queriesFolderOf } from './query-sets.js';

function fetchQueries(
  history: string,
  options: { from?: string; commit?: string; out: string },
): void {
  const { repository, commit, paths, queriesIn } = PUBLIC_QUERY_SETS[history];
  const folder = queriesFolderOf(join(options.out, history));
  const clone = `${folder}.git`;
  cloneAt(clone, options.from ?? `https://github.com/${repository}.git`, options.commit ?? commit);
  const files = git(clone, 'ls-tree', '-r', '-z', '--name-only', 'HEAD')
    .split('\0')
    .filter((path) => paths.test(path))
    .map((path) => [path, git(clone, 'show', `HEAD:${path}`)] as const);
  const queries = queriesIn(new Map(files));
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const [name, text] of queries) {
    writeFileSync(join(folder, `${name.replace(/[^\w-]+/g, '_')}.rq`), text);
  }
  console.log(`${folder}: ${counted(queries.length, 'file')} from ${repository}`);
}

const command = new Command('npm run fetch-queries --')
  .description('Fetches the public SPARQL queries that the benchmarks ask of a history.')
  .addArgument(new Argument('<history>').choices(Object.keys(PUBLIC_QUERY_SETS)))
  .option('--from <repository>', 'the address or path of a mirror')
  .option('--commit <hash>', 'the commit to take (default: the pinned one)')
  .option('--out <folder>', 'where to put them', HISTORIES_FOLDER)
  .parse();
try {
  fetchQueries(command.args[0], command.opts());
} catch (error) {
  command.error(messageOf(error));
}
