/** Clones a public history at its pinned commit, and writes it as the changesets that the benchmarks read. */

import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { Argument, Command } from 'commander';
import { buildArchive, exportArchive } from 'vrdf';
import { messageOf } from '../src/common/errors.js';
import { counted } from '../src/common/units.js';
import { cloneAt, git } from './clone.js';
import { HISTORIES_FOLDER, PUBLIC_HISTORIES } from './histories.js';

function writeReleases(
  clone: string,
  parent: string,
  names: readonly string[],
  folder: string,
): void {
  const files = git(clone, 'ls-tree', '-r', '-z', '--name-only', `HEAD:${parent}`).split('\0');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const release of new Set(
    files.map((file) => posix.dirname(file)).filter((name) => /^\d[\d.]*$/.test(name)),
  )) {
    const name = names.find((candidate) => files.includes(`${release}/${candidate}`));
    if (name) {
      writeFileSync(
        join(folder, `${release}.nt`),
        execFileSync('git', ['-C', clone, 'show', `HEAD:${parent}/${release}/${name}`], {
          maxBuffer: 2 ** 30,
        }),
      );
    }
  }
}

async function fetchHistory(
  name: string,
  options: { from?: string; commit?: string; out: string },
): Promise<void> {
  const { repository, commit, paths, releaseFiles, measured } = PUBLIC_HISTORIES[name];
  const [clone, releases, archive, output] = ['.git', '.releases', '.vrdf', ''].map((ending) =>
    join(options.out, name + ending),
  );
  cloneAt(clone, options.from ?? `https://github.com/${repository}.git`, options.commit ?? commit);
  if (releaseFiles) writeReleases(clone, paths[0], releaseFiles, releases);
  const source = releaseFiles ? { inputs: [releases] } : { git: clone, inputs: [...paths] };
  const { versions, triples, warnings } = await buildArchive({
    ...source,
    output: archive,
    force: true,
    lenient: true,
    relabel: true,
    graphs: 'merge',
  });
  for (const warning of warnings) console.error(`warning: ${warning}`);
  await exportArchive({ archive, output, layout: 'changesets', force: true });
  const describe = ([count, distinct]: readonly number[]): string =>
    `${counted(count, 'version')} and ${counted(distinct, 'distinct triple')}`;
  console.log(
    `${output}: ${describe([versions, triples])}. The copy that docs/benchmarks.md has figures for had ${describe(measured)}.`,
  );
}

const command = new Command('npm run fetch-history --')
  .description(
    'Fetches a public history from its git repository, and prepares it for the benchmarks.',
  )
  .addArgument(new Argument('<name>').choices(Object.keys(PUBLIC_HISTORIES)))
  .option('--from <repository>', 'the address or path of a mirror')
  .option('--commit <hash>', 'the last commit to take (default: the pinned one)')
  .option('--out <folder>', 'where to put it', HISTORIES_FOLDER)
  .parse();
await fetchHistory(command.args[0], command.opts()).catch((error) =>
  command.error(messageOf(error)),
);
