import type { Command } from 'commander';
import { writeTriple } from '../query/row-writer.js';
import { Selection } from '../query/selection.js';
import { Selectors } from '../query/selectors.js';
import { withPattern } from './arguments.js';
import { printRows, type RowOptions, type RowPrinter, rowCommand } from './rows.js';
import { turtlePrinter } from './turtle.js';

export function addMat(program: Command): void {
  rowCommand(program, 'mat', 'print what holds at a version', ['ntriples', 'turtle'])
    .option('--at <version>', 'an index, a label or a date (default: latest)')
    .action((file: string, text: string | undefined, options: RowOptions & { at?: string }) =>
      withPattern(file, text, options.prefix, (store, pattern) => {
        const at = new Selectors(store.versions).resolve(options.at);
        const filter = store.ver.filter({ kind: 'any', from: at, to: at });
        const lines: RowPrinter = {
          write: (out, block, row) => writeTriple(out.buffer, store.dictionary, block, row),
        };
        const printer = options.format === 'turtle' ? turtlePrinter(store, options.prefix) : lines;
        printRows(store, new Selection(store, pattern, filter), options, printer);
      }),
    );
}
