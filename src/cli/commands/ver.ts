import type { Command } from 'commander';
import { EVERY_TRIPLE, TurnLists } from '../../../layers/ver/ver-layer.js';
import { forEachRange, rangesOf, type VersionRange } from '../../query/ranges.js';
import { NEWLINE, writeAscii, writeNumber, writeTerms } from '../../query/row-writer.js';
import { Selection } from '../../query/selection.js';
import { Selectors } from '../../query/selectors.js';
import type { Store } from '../../query/store.js';
import { printRows, type RowOptions, type RowPrinter, rowCommand } from '../formats/rows.js';
import { withPattern } from '../query-command.js';

function rangePrinter(store: Store, within: VersionRange): RowPrinter {
  const turns = new TurnLists();
  return {
    prepare: (block) => store.ver.readTurns(block, turns),
    write(buffer, block, row): void {
      writeTerms(buffer, store.dictionary, block, row);
      let separator = '. # ';
      forEachRange(turns, row, within, (first, last) => {
        writeAscii(buffer, separator);
        separator = ',';
        writeNumber(buffer, first);
        if (last === first) return;
        writeAscii(buffer, '-');
        writeNumber(buffer, last);
      });
      buffer.push(NEWLINE);
    },
    fields: (_, row) => ({ versions: rangesOf(turns, row, within) }),
  };
}

export function addVer(program: Command): void {
  rowCommand(program, 'ver', 'print each match with the versions at which it holds', ['ntriples'])
    .option('--within <first..last>', 'only the versions of this range')
    .action((file: string, text: string | undefined, options: RowOptions & { within?: string }) =>
      withPattern(file, text, options.prefix, (store, pattern) => {
        const [from, to] = new Selectors(store.versions).resolveRange(options.within ?? '..');
        const filter =
          options.within === undefined ? EVERY_TRIPLE : store.ver.filter({ kind: 'any', from, to });
        return printRows(
          store,
          new Selection(store, pattern, filter),
          options,
          rangePrinter(store, [from, to]),
        );
      }),
    );
}
