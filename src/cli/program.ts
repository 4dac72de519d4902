/** The command line: the table of commands, and the exit status. */

import { Command, CommanderError, Option } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { type ErrorCode, VrdfError } from '../common/errors.js';
import { PipeClosed, print } from '../system/output.js';
import { addAppend } from './commands/append.js';
import { addBlame } from './commands/blame.js';
import { addBranches } from './commands/branches.js';
import { addBuild } from './commands/build.js';
import { addChanges } from './commands/changes.js';
import { addCompact } from './commands/compact.js';
import { addDiff } from './commands/diff.js';
import { addExport } from './commands/export.js';
import { addInfo } from './commands/info.js';
import { addLabel } from './commands/label.js';
import { addLog } from './commands/log.js';
import { addMat } from './commands/mat.js';
import { addMerge } from './commands/merge.js';
import { addPublish } from './commands/publish.js';
import { addSearch } from './commands/search.js';
import { addServe } from './commands/serve.js';
import { addSparql } from './commands/sparql.js';
import { addSummary } from './commands/summary.js';
import { addVer } from './commands/ver.js';
import { addVerify } from './commands/verify.js';
import { addVersions } from './commands/versions.js';
import { EXAMPLES } from './examples.js';
import { messages, tell } from './messages.js';
import { ChangesFound } from './verdict.js';

const FAILURE = 1;
const BAD_USAGE = 2;
const CHANGES_FOUND = 3;
const USAGE_CODES: readonly ErrorCode[] = ['BAD_OPTION', 'BAD_PATTERN', 'BAD_VERSION', 'BAD_QUERY'];

const COMMANDS = new Map([
  ['build', addBuild],
  ['info', addInfo],
  ['versions', addVersions],
  ['branches', addBranches],
  ['log', addLog],
  ['blame', addBlame],
  ['search', addSearch],
  ['summary', addSummary],
  ['mat', addMat],
  ['diff', addDiff],
  ['ver', addVer],
  ['changes', addChanges],
  ['sparql', addSparql],
  ['serve', addServe],
  ['publish', addPublish],
  ['export', addExport],
  ['append', addAppend],
  ['label', addLabel],
  ['compact', addCompact],
  ['merge', addMerge],
  ['verify', addVerify],
]);
function programFor(args: readonly string[]): Command {
  const program = new Command('vrdf')
    .description(manifest.description)
    .version(manifest.version)
    .enablePositionalOptions()
    .showHelpAfterError('Add --help to see the usage.')
    .configureOutput({ writeOut: print })
    .exitOverride();
  // A short query is over so soon that defining the other commands would show in its time.
  const named = COMMANDS.get(args[0]);
  for (const add of named ? [named] : COMMANDS.values()) add(program);

  for (const command of [program, ...program.commands]) {
    const lines = EXAMPLES[command.name()].map((example) => `\n  vrdf ${example}`);
    command
      .optionsGroup('Options:')
      .option('-q, --quiet', 'print no progress, summary or notes; warnings and errors stay')
      .on('option:quiet', () => (messages.isQuiet = true))
      .addHelpText('after', `\nExamples:${lines.join('')}`);
  }

  // After a command, --version is most often an attempt to pick a version of the data.
  for (const command of program.commands) {
    command
      .addOption(new Option('-V, --version [version]').hideHelp())
      .on('option:version', (value) => {
        const flags = command.options.flatMap(({ long }) =>
          /^--(at|from|to|within)$/.test(long ?? '') ? [long] : [],
        );
        if (value === null && args.length === 2) {
          program.parse(['--version'], { from: 'user' });
        }
        const remedy =
          flags.length > 0 ? ` To pick a version of the data, use ${flags.join(' and ')}.` : '';
        command.error(
          `error: --version is vrdf's own version, and stands before any command.${remedy}`,
        );
      });
  }
  return program;
}

function statusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
  if (error instanceof PipeClosed) return 0;
  if (error instanceof ChangesFound) {
    if (error.message) tell(`vrdf: ${error.message}`);
    return CHANGES_FOUND;
  }
  if (!(error instanceof VrdfError)) throw error;
  tell(`vrdf: ${error.message}`);
  return USAGE_CODES.includes(error.code) ? BAD_USAGE : FAILURE;
}

/** Runs one command, and gives its exit status. */
export function runCommand(args: readonly string[]): Promise<number> {
  messages.isQuiet = false;
  return programFor(args)
    .parseAsync(args, { from: 'user' })
    .then(() => 0, statusOf);
}
