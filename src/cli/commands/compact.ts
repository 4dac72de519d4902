import type { Command } from 'commander';
import type { CompactOptions } from '../../builder/options/options.js';
import { addRunOptions, runWriter } from '../write-command.js';

export function addCompact(program: Command): void {
  const command = program
    .command('compact')
    .description('compress the versions that append --quick has added')
    .argument('<file>', 'an archive');
  addRunOptions(command).action((archive: string, options: CompactOptions) =>
    runWriter(archive, options, (builder, run) => builder.compactArchive({ ...run, archive })),
  );
}
