import type { Command } from 'commander';
import { say, warn } from '../messages.js';
import { interruptibly } from '../write-command.js';

export function addLabel(program: Command): void {
  program
    .command('label')
    .description('give a version a label, a date, an author or a message')
    .argument('<file>', 'an archive')
    .argument('<version>', 'an index, a label, a date, or latest')
    .option('--label <name>', "its new label; '' removes it")
    .option('--date <date>', "its new date, like 2024-01-15; '' removes it")
    .option('--author <name>', "who made it; '' removes the name")
    .option('--message <text>', "why it was made; '' removes the message")
    .option('--branch <name>', 'count the version along this branch (default: the main branch)')
    .action(
      async (
        archive: string,
        version: string,
        given: Partial<Record<'label' | 'date' | 'author' | 'message' | 'branch', string>>,
      ) => {
        const { labelVersion } = await import('../../builder/label.js');
        const { titleOfVersion } = await import('../../history/version-names.js');
        const [label, date] = [given.label, given.date].map((text) => (text === '' ? null : text));
        await interruptibly(async () => {
          const named = await labelVersion({ ...given, archive, version, label, date });
          named.warnings.forEach(warn);
          const branch = named.branch ?? given.branch;
          const place = `${named.index}${branch === undefined ? '' : ` on the branch ${branch}`}`;
          say(`${archive}: the version with index ${place} is now ${titleOfVersion(named)}`);
        });
      },
    );
}
