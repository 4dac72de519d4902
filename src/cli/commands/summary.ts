import { type Command, Option } from 'commander';
import { addBranchOption, type ViewFlags, withView } from '../open.js';

export function addSummary(program: Command): void {
  const command = program
    .command('summary')
    .description('count the classes and the predicates of a version, or how they changed')
    .argument('<file>', 'an archive: a path or a URL')
    .addOption(
      new Option('--at <version>', 'the version to count (default: latest)').conflicts([
        'from',
        'to',
      ]),
    )
    .option('--from <version>', 'show what changed since this version')
    .option('--to <version>', 'with --from: the version to compare with (default: latest)')
    .option('--json', 'print JSON');
  addBranchOption(command).action(
    (
      file: string,
      options: ViewFlags & { at?: string; from?: string; to?: string; json?: boolean },
    ) => {
      if (options.to !== undefined && options.from === undefined) {
        command.error('error: --to needs --from. For one version, use --at.');
      }
      return withView(file, options, async (store) =>
        (await import('../views.js')).showSummary(store, options),
      );
    },
  );
}
