import type { Command } from 'commander';
import { PLACES } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { prefixesFor } from '../../query/prefixes.js';
import { parseTermOrPattern } from '../../terms/pattern-text.js';
import { messages } from '../messages.js';
import { addBranchOption, withView } from '../open.js';
import { addPrefix, type Prefixes, wholeNumber } from '../options.js';
import { addReadingOptions, noteMissingTerms } from '../query-command.js';

export function addLog(program: Command): void {
  const command = program
    .command('log')
    .description('tell how a term or a pattern changed, newest version first')
    .argument('<file>', 'an archive: a path or a URL')
    .argument(
      '[term-or-pattern]',
      "a term like schema:Person, in any place of a triple; or a pattern like '?s a owl:Class' (default: every triple)",
    )
    .option('--prefix <name=iri>', 'a prefix for terms; may be repeated', addPrefix)
    .option('--limit <n>', 'show at most this many versions', wholeNumber)
    .option(
      '--rows <n>',
      'show at most this many triples of each (default: all; 10 without a term or pattern)',
      wholeNumber,
    )
    .option('--json', 'print JSON');
  addBranchOption(addReadingOptions(command)).action(
    (
      file: string,
      text: string | undefined,
      options: { prefix?: Prefixes; json?: boolean; limit?: number; rows?: number },
    ) =>
      withView(file, options, async (store) => {
        const { noteMissing, showLog } = await import('../views.js');
        const about =
          text === undefined
            ? undefined
            : parseTermOrPattern(text, prefixesFor(store, text, options.prefix));
        if (typeof about === 'object') await noteMissingTerms(store, about, options.prefix);
        else if (
          about &&
          !messages.isQuiet &&
          PLACES.every((place) => store.idOf(place, about) === NONE)
        ) {
          noteMissing(store, about, undefined, options.prefix);
        }
        showLog(store, about, options);
      }),
  );
}
