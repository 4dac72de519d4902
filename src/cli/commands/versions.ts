import type { Command } from 'commander';
import { EVERY_VERSION } from '../../query/unreadable.js';
import { print, printJson } from '../../system/output.js';
import { formatTable } from '../formats/table.js';
import { warnAbout, withStore } from '../open.js';

const COLUMNS = ['index', 'label', 'date', 'triples', 'added', 'removed'] as const;

type Conditions = Readonly<Record<'equal' | 'contains' | 'containedIn', string | undefined>>;

export function addVersions(program: Command): void {
  program
    .command('versions')
    .description('list the versions')
    .argument('<file>', 'an archive')
    .option('--equal <version>', 'only those that have the same triples as this one')
    .option('--contains <version>', 'only those that have all the triples of this one')
    .option('--contained-in <version>', 'only those whose triples are all in this one')
    .option('--json', 'print JSON')
    .action(
      async (
        file: string,
        { json, equal, contains, containedIn }: Conditions & { json?: boolean },
      ) => {
        const rows = await withStore(file, async (store) => {
          warnAbout(store, EVERY_VERSION);
          return (equal ?? contains ?? containedIn) === undefined
            ? store.versions.rows
            : (await import('../views.js')).versionsWhere(store, { equal, contains, containedIn });
        });
        if (json) printJson(rows);
        else {
          const hasTags = rows.some((row) => row.tags) && process.stdout.isTTY;
          const cells = rows.map((row) => [
            ...COLUMNS.map((column) => row[column]),
            ...(hasTags ? [row.tags?.join(', ') ?? ''] : []),
          ]);
          print(formatTable(hasTags ? [...COLUMNS, 'tags'] : COLUMNS, cells));
        }
      },
    );
}
