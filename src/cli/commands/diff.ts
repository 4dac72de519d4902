import type { Command } from 'commander';
import { HOLDS } from '../../../layers/ver/ver-layer.js';
import { writeRows } from '../../query/row-writer.js';
import { Selection } from '../../query/selection.js';
import { printRows, type RowOptions } from '../formats/rows.js';
import { rowCommand, selectorsOf, withPattern } from '../query-command.js';

export function addDiff(program: Command): void {
  rowCommand(program, 'diff', 'print what changed between two versions', ['patch'])
    .requiredOption('--from <version>', 'an index, a label or a date')
    .requiredOption('--to <version>', 'the same; it may be the earlier one')
    .action(
      (
        file: string,
        text: string | undefined,
        options: RowOptions & { from: string; to: string },
      ) =>
        withPattern(file, text, options.prefix, (store, pattern) => {
          const selectors = selectorsOf(store);
          const [from, to] = [options.from, options.to].map((version) =>
            selectors.resolve(version),
          );
          const filter = store.ver.filter({ kind: 'diff', from, to });
          return printRows(store, new Selection(store, pattern, filter), options, {
            write: (out, block, row) => writeRows(out, store, block, row, block.length, 'change'),
            fields: (block, row) => ({ added: block.verdicts[row] === HOLDS }),
          });
        }),
    );
}
