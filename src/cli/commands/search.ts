import type { Command } from 'commander';
import { withStore } from '../open.js';
import { wholeNumber } from '../options.js';

export function addSearch(program: Command): void {
  program
    .command('search')
    .description('find the terms that contain some text, whatever its case')
    .argument('<file>', 'an archive: a path or a URL')
    .argument('<text>', 'a part of an IRI or of a literal')
    .option('--at <version>', 'look only in this version (default: all versions)')
    .option('--limit <n>', 'show at most this many terms (default: 20)', wholeNumber)
    .option('--json', 'print JSON')
    .action(
      (file: string, text: string, options: { at?: string; limit?: number; json?: boolean }) =>
        withStore(file, async (store) =>
          (await import('../views.js')).showSearch(store, text, options),
        ),
    );
}
