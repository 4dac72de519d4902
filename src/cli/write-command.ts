/** What the commands that write an archive share: options, progress, signals and the summary. */

import { constants } from 'node:os';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { CHOICES } from '../builder/options/choices.js';
import type { BuildSummary, PreviewOptions } from '../builder/options/options.js';
import { printable } from '../errors.js';
import { SYNTAX_NAMES } from '../input/document/syntax/registry.js';
import { print } from '../output.js';
import { counted, formatBytes, formatSeconds } from '../units.js';
import { formatPreview } from './formats/preview.js';
import { ProgressDisplay } from './formats/progress.js';
import { messages, say } from './messages.js';
import { wholeNumber } from './options.js';

function addContext(text: string, contexts: Record<string, string> = {}): Record<string, string> {
  const split = text.lastIndexOf('=');
  if (split < 1) throw new InvalidArgumentError('Write URL=FILE.');
  return { ...contexts, [text.slice(0, split)]: text.slice(split + 1) };
}

export function addOutputOptions(command: Command, what: string, required = true): Command {
  return command
    .addOption(new Option('-o, --output <path>', what).makeOptionMandatory(required))
    .option('--force', 'replace an existing output');
}

export function addInputOptions(command: Command): Command {
  return command
    .optionsGroup('Reading:')
    .option('--git <repository>', 'take the versions from its commits; the inputs are paths in it')
    .option('--only-tags', 'with --git: one version per tag, on any branch, by commit date')
    .option('--folders', 'take each given folder, tar file or zip file as one version')
    .option('--files', 'take each file as one whole version, whatever its name suggests')
    .option('--dry-run', 'list the versions and their files, and write nothing')
    .option('--manifest <file>', 'JSON with the labels and dates')
    .option('--lenient', 'repair what needs no guess, skip broken lines, and count both')
    .option('--encoding <name>', 'of files that do not declare theirs (default: UTF-8)')
    .addOption(
      new Option('--syntax <name>', 'of all files, whatever they look like').choices(SYNTAX_NAMES),
    )
    .addOption(
      new Option(
        '--graphs <action>',
        'keep named graphs (the default), or merge them into one',
      ).choices(['keep', 'merge']),
    )
    .option('--base <iri>', 'for relative IRIs')
    .option('--relabel', 'label all blank nodes by their surroundings')
    .option(
      '--context <url=file>',
      'a local copy of a JSON-LD context; may be repeated',
      addContext,
    );
}

export function addRunOptions(command: Command): Command {
  return command
    .optionsGroup('Structures:')
    .addOption(new Option('--preset <name>', 'size against speed').choices(CHOICES.preset))
    .addOption(new Option('--rdf-layer <name>', 'how triples are stored').choices(CHOICES.rdfLayer))
    .addOption(
      new Option('--ver-layer <name>', 'how versions are stored').choices(CHOICES.verLayer),
    )
    .addOption(new Option('--bits <name>', "the ver-layer's bitsequence").choices(CHOICES.bits))
    .addOption(
      new Option('--rdfcsa-variant <name>', "RDFCSA's variant").choices(CHOICES.rdfcsaVariant),
    )
    .option('--psi-period <n>', "RDFCSA's sampling period", wholeNumber)
    .optionsGroup('Resources:')
    .option('--workers <n>', 'worker threads (default: one a processor, up to 16)', wholeNumber)
    .option('--memory <size>', 'a budget for the whole process, like 512M')
    .option('--temp <folder>', "for temporary files (default: the output's)");
}

/**
 * Ctrl-C and its kin abort the work, so that it can clear up; a second one ends the process at
 * once.
 */
export async function interruptibly(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  // Messages that nobody can read are no reason to give up the work.
  process.stderr.on('error', () => undefined);
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(name, () => controller.abort(name));
  }
  try {
    await work(controller.signal);
  } catch (error) {
    if (!controller.signal.aborted) throw error;
    console.error('vrdf: interrupted; nothing was written.');
    process.exit(128 + constants.signals[controller.signal.reason as NodeJS.Signals]);
  }
}

function report({ layout, warnings }: Pick<BuildSummary, 'layout' | 'warnings'>): void {
  if (layout) say(`layout: ${printable(layout)}`);
  for (const warning of warnings) {
    console.error(`warning: ${warning.split('\n').map(printable).join('\n')}`);
  }
}

export function runPreview(options: PreviewOptions): Promise<void> {
  return interruptibly(async (signal) => {
    const { previewVersions } = await import('../builder/operations.js');
    const preview = await previewVersions({ ...options, signal });
    print(formatPreview(preview));
    report(preview);
  });
}

export function runWriter<Options extends object>(
  output: string,
  options: Options & { readonly context?: Record<string, string> },
  write: (
    builder: typeof import('../builder/operations.js'),
    run: Options,
  ) => Promise<BuildSummary>,
): Promise<void> {
  return interruptibly(async (signal) => {
    const display = new ProgressDisplay(process.stderr);
    const run = {
      ...options,
      contexts: options.context,
      signal,
      onProgress: messages.isQuiet ? undefined : display.show.bind(display),
    };
    const summary = await write(await import('../builder/operations.js'), run).finally(() =>
      display.clear(),
    );
    report(summary);
    if (summary.compacted) {
      say('The second tier could not take the new versions, so the archive was compacted.');
    }
    const contents = `${counted(summary.versions, 'version')}, ${counted(summary.triples, 'distinct triple')}`;
    const sizes = `${formatBytes(summary.bytes)} from ${formatBytes(summary.inputBytes)}`;
    say(`${output}: ${contents}, ${sizes}, in ${formatSeconds(summary.seconds)}`);
  });
}
