import type { Command } from 'commander';
import { Block } from '../../../layers/block.js';
import { changesOf } from '../../query/changes.js';
import { EVERY_VERSION } from '../../query/unreadable.js';
import { print, printJson } from '../../system/output.js';
import { formatTable } from '../formats/table.js';
import { addBranchOption, warnAbout } from '../open.js';
import type { Prefixes } from '../options.js';
import { patternCommand, withPattern } from '../query-command.js';

export function addChanges(program: Command): void {
  addBranchOption(
    patternCommand(
      program,
      'changes',
      'list the versions that added or removed matches of a pattern',
    ),
  )
    .option('--json', 'print JSON')
    .action(
      (file: string, text: string | undefined, options: { prefix?: Prefixes; json?: boolean }) =>
        withPattern(file, text, options, (store, pattern) => {
          warnAbout(store, EVERY_VERSION);
          const changes = changesOf(store, pattern, new Block());
          if (options.json) {
            printJson(changes);
            return;
          }
          const { rows } = store.versions;
          const cells = changes.map(({ version, added, removed }) => [
            version,
            added,
            removed,
            rows[version]?.label,
            rows[version]?.date,
          ]);
          print(formatTable(['version', 'added', 'removed', 'label', 'date'], cells));
        }),
    );
}
