import type { Command } from 'commander';
import { print, printJson } from '../../output.js';
import { formatTable } from '../formats/table.js';
import { withStore } from '../open.js';

const COLUMNS = ['index', 'label', 'date', 'triples', 'added', 'removed'] as const;

export function addVersions(program: Command): void {
  program
    .command('versions')
    .description('list the versions')
    .argument('<file>', 'an archive')
    .option('--json', 'print JSON')
    .action(async (file: string, { json }: { json?: boolean }) => {
      const rows = await withStore(file, (store) => store.versions.rows);
      if (json) printJson(rows);
      else {
        const hasTags = rows.some((row) => row.tags) && process.stdout.isTTY;
        const cells = rows.map((row) => [
          ...COLUMNS.map((column) => row[column]),
          ...(hasTags ? [row.tags?.join(', ') ?? ''] : []),
        ]);
        print(formatTable(hasTags ? [...COLUMNS, 'tags'] : COLUMNS, cells));
      }
    });
}
