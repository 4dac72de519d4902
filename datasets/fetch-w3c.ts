/** Fetches the W3C's test suites, as the tar files that the tests look for. */
import { renameSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { messageOf } from '../src/common/errors.js';
import { cloneAt, git } from './clone.js';

interface Source {
  readonly commit: string;
  /** For each tar file, the folder of the repository that it holds, or the parts of that folder. */
  readonly sets: Record<string, readonly [folder: string, ...parts: string[]]>;
}

const SOURCES: Record<string, Source> = {
  'rdf-tests': {
    commit: 'ad541a5f0479f0798608c4801369d97b8e08b36f',
    sets: {
      'w3c-rdf-tests': ['', 'rdf', 'sparql/sparql10', 'sparql/sparql11'],
      'w3c-sparql12-tests': ['sparql', 'sparql12'],
    },
  },
  'json-ld-api': {
    commit: '92f07705a0c0ac27aa9bc6fe1322dcc9fad0114d',
    sets: { 'w3c-jsonld-tests': ['tests'] },
  },
};

function fetchSuites(options: { from: string; commit?: string; out: string }): void {
  for (const [repository, { commit, sets }] of Object.entries(SOURCES)) {
    const clone = join(options.out, `${repository}.git`);
    cloneAt(clone, `${options.from.replace(/\/$/, '')}/${repository}`, options.commit ?? commit);
    for (const [name, [folder, ...parts]] of Object.entries(sets)) {
      const path = resolve(options.out, `${name}.tar`);
      const flags = ['--format=tar', `--prefix=${name}/`, `--output=${path}.part`];
      // A setting of the user's must not change the line ends, which some tests are about.
      git(clone, '-c', 'core.autocrlf=false', 'archive', ...flags, `HEAD:${folder}`, ...parts);
      renameSync(`${path}.part`, path);
      console.log(path);
    }
  }
}

const command = new Command('npm run fetch-w3c --')
  .description("Fetches the W3C's suites for RDF, JSON-LD and SPARQL. `npm test` then runs them.")
  .option('--from <home>', 'where both repositories are, or a mirror', 'https://github.com/w3c')
  .option(
    '--commit <name>',
    'the commit to take of each, such as origin/main (default: pinned ones)',
  )
  .option('--out <folder>', 'where to put them; name another in VRDF_DATA too', 'out/data')
  .parse();
try {
  fetchSuites(command.opts());
} catch (error) {
  command.error(messageOf(error));
}
