import type { Command } from 'commander';
import type { PublishOptions } from '../../export/publish.js';
import { say, warn } from '../messages.js';
import { addOutputOptions, interruptibly } from '../write-command.js';

export function addPublish(program: Command): void {
  const command = program
    .command('publish')
    .description('write the explorer and the archive as a site for any static host')
    .argument('<file>', 'an archive');
  addOutputOptions(command, 'a folder').action((archive: string, options: PublishOptions) =>
    interruptibly(async (signal) => {
      await (await import('../../export/publish.js')).publishArchive({
        ...options,
        archive,
        signal,
        onWarning: warn,
      });
      say(
        `${options.output}: the explorer and the archive. Put the folder on a web server; browsers do not run it from the disk.`,
      );
    }),
  );
}
