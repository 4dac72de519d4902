import type { Command } from 'commander';
import type { BuildOptions } from '../../builder/options/options.js';
import { addInputOptions, addOutputOptions, addRunOptions, runWriter } from '../write-command.js';

export function addBuild(program: Command): void {
  const command = program
    .command('build')
    .description('compress a history into one archive')
    .argument('<input...>', 'files, folders or tar files, in order; - is standard input');
  addRunOptions(addInputOptions(addOutputOptions(command, 'the archive to write'))).action(
    (inputs: string[], options: BuildOptions) =>
      runWriter(options.output, options, (builder, run) =>
        builder.buildArchive({ ...run, inputs }),
      ),
  );
}
