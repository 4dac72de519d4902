import type { Command } from 'commander';
import { print, printJson } from '../../output.js';
import { type ArchiveInfo, describe } from '../../query/info.js';
import { counted, formatBytes } from '../../units.js';
import { formatTable } from '../formats/table.js';
import { withStore } from '../query-command.js';

function formatInfo(info: ArchiveInfo): string {
  const terms = (['subject', 'predicate', 'object'] as const).map((role) =>
    counted(info[`${role}s`], role),
  );
  const parts = info.parts.map(({ name, codec, bytes }) => [name, codec, bytes]);
  return [
    `${counted(info.versions, 'version')}, ${counted(info.triples, 'distinct triple')}, ${formatBytes(info.bytes)}`,
    terms.join(', '),
    `format ${info.format}, ${info.bits} bitsequences, built with ${JSON.stringify(info.settings)}`,
    '',
    formatTable(['part', 'codec', 'bytes'], [...parts, ['total', '', info.bytes]]),
  ].join('\n');
}

export function addInfo(program: Command): void {
  program
    .command('info')
    .description('print the counts, the structures and the size of each part')
    .argument('<file>', 'an archive')
    .option('--json', 'print JSON')
    .action((file: string, { json }: { json?: boolean }) => {
      const info = withStore(file, describe);
      if (json) printJson(info);
      else print(formatInfo(info));
    });
}
