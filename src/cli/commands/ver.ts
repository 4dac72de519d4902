import type { Command } from 'commander';
import { Selection } from '../../query/selection.js';
import { printRows, type RowOptions } from '../formats/rows.js';
import { rangePrinter } from '../formats/version-ranges.js';
import { selectorsOf, warnAbout } from '../open.js';
import { formatOption } from '../options.js';
import { rowCommand, withPattern } from '../query-command.js';

export function addVer(program: Command): void {
  rowCommand(
    program,
    'ver',
    'print each triple that matches a pattern, with the versions that have it',
  )
    .addOption(formatOption(['ntriples', 'jsonl']))
    .option('--within <first..last>', 'look only at this range of versions')
    .action((file: string, text: string | undefined, options: RowOptions & { within?: string }) =>
      withPattern(file, text, options, (store, pattern) => {
        const [from, to] = selectorsOf(store).resolveWithin(options.within ?? '..');
        warnAbout(store, [from, to]);
        const filter =
          options.within === undefined
            ? store.everHeld()
            : store.ver.filter({ kind: 'any', from, to });
        return printRows(
          store,
          new Selection(store, pattern, filter),
          options,
          rangePrinter(store, [from, to]),
        );
      }),
    );
}
