import type { Command } from 'commander';
import { EVERY_VERSION } from '../../query/unreadable.js';
import { print, printJson } from '../../system/output.js';
import { formatTable } from '../formats/table.js';
import { addBranchOption, warnAbout, withView } from '../open.js';

const COLUMNS = ['index', 'label', 'date', 'triples', 'added', 'removed'] as const;
const CREDITS = ['author', 'message'] as const;

type Conditions = Readonly<Record<'equal' | 'contains' | 'containedIn', string | undefined>>;

export function addVersions(program: Command): void {
  const command = program
    .command('versions')
    .description('list the versions')
    .argument('<file>', 'an archive')
    .option('--equal <version>', 'only those that have the same triples as this one')
    .option('--contains <version>', 'only those that have all the triples of this one')
    .option('--contained-in <version>', 'only those whose triples are all in this one')
    .option('--json', 'print JSON');
  addBranchOption(command).action(
    async (
      file: string,
      {
        json,
        equal,
        contains,
        containedIn,
        branch,
      }: Conditions & { json?: boolean; branch?: string },
    ) => {
      const rows = await withView(file, { branch }, async (store) => {
        warnAbout(store, EVERY_VERSION);
        return (equal ?? contains ?? containedIn) === undefined
          ? store.versions.described
          : (await import('../views.js')).versionsWhere(store, { equal, contains, containedIn });
      });
      if (json) printJson(rows);
      else {
        const hasTags = rows.some((row) => row.tags) && process.stdout.isTTY;
        const credits = CREDITS.filter((column) => rows.some((row) => row[column]));
        const cells = rows.map((row) => [
          ...COLUMNS.map((column) => row[column]),
          ...(hasTags ? [row.tags?.join(', ') ?? ''] : []),
          ...credits.map((column) => row[column]),
        ]);
        print(formatTable([...COLUMNS, ...(hasTags ? ['tags'] : []), ...credits], cells));
      }
    },
  );
}
