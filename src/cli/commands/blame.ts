import type { Command } from 'commander';
import { prefixesFor } from '../../query/prefixes.js';
import { parseTermOrPattern } from '../../terms/pattern-text.js';
import { addBranchOption, type ViewFlags, withView } from '../open.js';
import { addPrefix, type Prefixes } from '../options.js';
import { addReadingOptions } from '../query-command.js';

export function addBlame(program: Command): void {
  const command = program
    .command('blame')
    .description('list the statements about a term, each with the version that brought it')
    .argument('<file>', 'an archive: a path or a URL')
    .argument('<term>', 'a term like schema:Person')
    .option('--at <version>', 'an index, a label, a date or a branch (default: latest)')
    .option('--prefix <name=iri>', 'a prefix for terms; may be repeated', addPrefix)
    .option('--json', 'print JSON');
  addBranchOption(addReadingOptions(command)).action(
    (
      file: string,
      text: string,
      options: ViewFlags & { at?: string; prefix?: Prefixes; json?: boolean },
    ) =>
      withView(file, options, async (store) => {
        const term = parseTermOrPattern(text, prefixesFor(store, text, options.prefix));
        if (typeof term !== 'string') {
          return command.error(
            'error: blame takes one term. For a pattern, use vrdf ver or vrdf log.',
          );
        }
        (await import('../views.js')).showBlame(store, term, options);
      }),
  );
}
