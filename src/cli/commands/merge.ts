import type { Command } from 'commander';
import type { MergeOptions } from '../../builder/options/options.js';
import { addOutputOptions, addRunOptions, runWriter } from '../write-command.js';

export function addMerge(program: Command): void {
  const command = program
    .command('merge')
    .description('join the archives of consecutive parts of a history')
    .argument('<file...>', 'archives, the earliest first');
  addRunOptions(addOutputOptions(command, 'the archive to write')).action(
    (inputs: string[], options: MergeOptions) =>
      runWriter(options.output, options, (builder, run) =>
        builder.mergeArchives({ ...run, inputs }),
      ),
  );
}
