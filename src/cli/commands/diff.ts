import { type Command, Option } from 'commander';
import { HOLDS } from '../../../layers/ver/ver-layer.js';
import { writeRows } from '../../query/row-writer.js';
import { Selection } from '../../query/selection.js';
import { printRows, type RowOptions } from '../formats/rows.js';
import { selectorsOf, warnAbout } from '../open.js';
import { rowCommand, withPattern } from '../query-command.js';

interface DiffFlags extends RowOptions {
  readonly from: string;
  readonly to?: string;
  readonly stat?: boolean;
  readonly json?: boolean;
}

export function addDiff(program: Command): void {
  const command = rowCommand(program, 'diff', 'print what changed between two versions')
    .addOption(
      new Option(
        '--format <format>',
        'the output format (default: text on a terminal, otherwise patch)',
      ).choices(['patch', 'jsonl', 'text', 'markdown']),
    )
    .requiredOption('--from <version>', 'an index, a label or a date')
    .option('--to <version>', 'the version to compare with (default: latest)')
    .addOption(
      new Option(
        '--stat',
        'print only counts: of triples, of terms, and for each predicate',
      ).conflicts(['count', 'offset', 'limit', 'format']),
    )
    .addOption(
      new Option('--json', 'print the changes by subject, or --stat, as JSON').conflicts([
        'count',
        'format',
      ]),
    );
  command.action((file: string, text: string | undefined, options: DiffFlags) =>
    withPattern(file, text, options.prefix, async (store, pattern, parsed) => {
      const selectors = selectorsOf(store);
      const [from, to] = [options.from, options.to].map((version) => selectors.resolve(version));
      warnAbout(store, from, to);
      const { format = process.stdout.isTTY ? 'text' : 'patch' } = options;
      if (
        !options.count &&
        (options.stat || options.json || format === 'text' || format === 'markdown')
      ) {
        return (await import('../views.js')).showDiff(store, parsed, from, to, options);
      }
      const filter = store.ver.filter({ kind: 'diff', from, to });
      return printRows(store, new Selection(store, pattern, filter), options, {
        write: (out, block, row) => writeRows(out, store, block, row, block.length, 'change'),
        fields: (block, row) => ({ added: block.verdicts[row] === HOLDS }),
      });
    }),
  );
}
