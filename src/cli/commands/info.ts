import type { Command } from 'commander';
import { describe } from '../../query/info.js';
import { print, printJson } from '../../system/output.js';
import { formatInfo } from '../formats/info.js';
import { withStore } from '../open.js';

export function addInfo(program: Command): void {
  program
    .command('info')
    .description('print the counts of an archive, and the size of each of its parts')
    .argument('<file>', 'an archive')
    .option('--json', 'print JSON')
    .action(async (file: string, { json }: { json?: boolean }) => {
      const info = await withStore(file, describe);
      if (json) printJson(info);
      else print(formatInfo(info));
    });
}
