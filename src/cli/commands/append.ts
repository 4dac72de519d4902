import type { Command } from 'commander';
import type { AppendOptions } from '../../builder/options/options.js';
import { addInputOptions, addRunOptions, runPreview, runWriter } from '../write-command.js';

export function addAppend(program: Command): void {
  const command = program
    .command('append')
    .description('add versions to an archive')
    .argument('<file>', 'an archive')
    .argument('<input...>', 'dumps, changesets or patches, as for build')
    .option(
      '--quick',
      'store them uncompressed, which is much faster; vrdf compact compresses them later',
    )
    .option('--label <name>', 'the label of the new version, if there is just one')
    .option('--date <date>', 'its date, like 2024-01-15')
    .option('--author <name>', 'who made it')
    .option('--message <text>', 'why it was made')
    .option(
      '--parent <version>',
      'the version after which a new --branch starts (default: latest)',
    );
  addRunOptions(addInputOptions(command)).action(
    (archive: string, inputs: string[], options: AppendOptions & { dryRun?: boolean }) =>
      options.dryRun
        ? runPreview({ ...options, archive, inputs })
        : runWriter(archive, options, (builder, run) =>
            builder.appendToArchive({ ...run, archive, inputs }),
          ),
  );
}
