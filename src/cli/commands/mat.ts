import { type Command, Option } from 'commander';
import { writeRows } from '../../query/row-writer.js';
import { Selection } from '../../query/selection.js';
import { ELSEWHERE } from '../../query/versions.js';
import { printRows, type RowOptions, type RowPrinter } from '../formats/rows.js';
import { turtlePrinter } from '../formats/turtle.js';
import { selectorsOf, warnAbout } from '../open.js';
import { formatOption } from '../options.js';
import { rowCommand, withPattern } from '../query-command.js';

export function addMat(program: Command): void {
  rowCommand(program, 'mat', 'print the triples of one version that match a pattern')
    .addOption(formatOption(['ntriples', 'turtle', 'jsonl']))
    .option('--at <version>', 'an index, a label, a date or a branch (default: latest)')
    .addOption(
      new Option(
        '--any <first..last>',
        'print what holds in at least one version of a range',
      ).conflicts(['at', 'all']),
    )
    .addOption(
      new Option('--all <first..last>', 'print what holds in every version of a range').conflicts(
        'at',
      ),
    )
    .action(
      (
        file: string,
        text: string | undefined,
        options: RowOptions & { at?: string; any?: string; all?: string },
      ) =>
        withPattern(file, text, options, (store, pattern) => {
          const { at, any, all } = options;
          const when = any !== undefined ? { any } : all !== undefined ? { all } : at;
          const test = selectorsOf(store).resolveWhen(when);
          const { versions } = store;
          warnAbout(
            store,
            ...(test.to < ELSEWHERE
              ? [[test.from, test.to] as const]
              : versions.path(test.from, test.to).map((own) => versions.indexOf(own))),
          );
          const filter = store.ver.filter(test);
          const lines: RowPrinter = {
            write: (out, block, row) => writeRows(out, store, block, row, block.length, 'triple'),
          };
          const printer =
            options.format === 'turtle' ? turtlePrinter(store, options.prefix) : lines;
          return printRows(store, new Selection(store, pattern, filter), options, printer);
        }),
    );
}
