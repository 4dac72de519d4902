import type { Command } from 'commander';
import { addBranchOption, type ViewFlags, withView } from '../open.js';
import { wholeNumber } from '../options.js';

export function addSearch(program: Command): void {
  const command = program
    .command('search')
    .description('find the terms that contain some text, whatever its case')
    .argument('<file>', 'an archive: a path or a URL')
    .argument('<text>', 'a part of an IRI or of a literal')
    .option('--at <version>', 'look only in this version (default: all versions)')
    .option('--limit <n>', 'show at most this many terms (default: 20)', wholeNumber)
    .option('--json', 'print JSON');
  addBranchOption(command).action(
    (
      file: string,
      text: string,
      options: ViewFlags & { at?: string; limit?: number; json?: boolean },
    ) =>
      withView(file, options, async (store) =>
        (await import('../views.js')).showSearch(store, text, options),
      ),
  );
}
