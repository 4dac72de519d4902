import type { Command } from 'commander';
import type { BuildOptions } from '../../builder/options/options.js';
import {
  addInputOptions,
  addOutputOptions,
  addRunOptions,
  runPreview,
  runWriter,
} from '../write-command.js';

export function addBuild(program: Command): void {
  const command = program
    .command('build')
    .description('compress a history into one archive')
    .argument('<input...>', 'files, folders, tar or zip files, in order; - is standard input')
    .option(
      '--part <K/N>',
      'split the versions into N parts and build only part K; vrdf merge joins the parts',
    );
  addRunOptions(addInputOptions(addOutputOptions(command, 'the archive to write', false))).action(
    (inputs: string[], options: BuildOptions & { dryRun?: boolean }) => {
      if (options.dryRun) return runPreview({ ...options, inputs });
      if (options.output === undefined) {
        command.error("error: required option '-o, --output <path>' not specified");
      }
      return runWriter(options.output, options, (builder, run) =>
        builder.buildArchive({ ...run, inputs }),
      );
    },
  );
}
