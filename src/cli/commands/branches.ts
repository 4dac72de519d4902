import type { Command } from 'commander';
import type { Prefixes } from '../options.js';
import { patternCommand, withPattern } from '../query-command.js';

export function addBranches(program: Command): void {
  patternCommand(
    program,
    'branches',
    'list the branches, and count the matches of a pattern on each',
  )
    .option('--at <date>', 'show the branches as they were at this date')
    .option('--json', 'print JSON')
    .action(
      (
        file: string,
        text: string | undefined,
        options: { at?: string; prefix?: Prefixes; json?: boolean },
      ) =>
        withPattern(file, text, options, async (store, _, pattern) =>
          (await import('../views.js')).showBranches(
            store,
            text === undefined ? undefined : pattern,
            options,
          ),
        ),
    );
}
