import { type Command, Option } from 'commander';
import { counted } from '../../common/units.js';
import type { ExportOptions } from '../../export/export.js';
import { EXPORT_LAYOUTS } from '../../export/layout-names.js';
import { say, warn } from '../messages.js';
import { addBranchOption } from '../open.js';
import { addOutputOptions, interruptibly } from '../write-command.js';

export function addExport(program: Command): void {
  const command = program
    .command('export')
    .description('write the whole history as text')
    .argument('<file>', 'an archive');
  addOutputOptions(addBranchOption(command), 'the folder to write; for bear-tb, a file')
    .addOption(
      new Option('--layout <name>', 'which files to write')
        .choices(EXPORT_LAYOUTS)
        .default('dumps'),
    )
    .option('--gzip', 'compress each file')
    .action(async (archive: string, options: ExportOptions) => {
      const { exportArchive } = await import('../../export/export.js');
      await interruptibly(async (signal) => {
        const { versions } = await exportArchive({ ...options, archive, signal, onWarning: warn });
        say(`${options.output}: ${counted(versions, 'version')} as ${options.layout}`);
      });
    });
}
