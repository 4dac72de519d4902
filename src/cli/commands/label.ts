import type { Command } from 'commander';
import { say, warn } from '../messages.js';
import { interruptibly } from '../write-command.js';

export function addLabel(program: Command): void {
  program
    .command('label')
    .description('give a version a label or a date')
    .argument('<file>', 'an archive')
    .argument('<version>', 'an index, a label, a date, or latest')
    .option('--label <name>', "its new label; '' removes it")
    .option('--date <date>', "its new date, like 2024-01-15; '' removes it")
    .action(async (archive: string, version: string, given: { label?: string; date?: string }) => {
      const { labelVersion } = await import('../../builder/label.js');
      const { titleOfVersion } = await import('../../history/version-names.js');
      const [label, date] = [given.label, given.date].map((text) => (text === '' ? null : text));
      await interruptibly(async () => {
        const named = await labelVersion({ archive, version, label, date });
        named.warnings.forEach(warn);
        say(`${archive}: the version with index ${named.index} is now ${titleOfVersion(named)}`);
      });
    });
}
