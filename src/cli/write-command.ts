/** What the commands that write an archive share: options, progress, signals and the summary. */

import { constants } from 'node:os';
import { type Command, Option } from 'commander';
import { CHOICES } from '../builder/options/choices.js';
import type { BuildSummary, PreviewOptions } from '../builder/options/options.js';
import { printable } from '../common/errors.js';
import { counted, formatBytes, formatSeconds } from '../common/units.js';
import { print } from '../system/output.js';
import { formatPreview } from './formats/preview.js';
import { ProgressDisplay } from './formats/progress.js';
import { messages, note, say, warn } from './messages.js';
import { repeated, wholeNumber } from './options.js';
import { addDocumentOptions, DOCUMENT_GROUP } from './read-options.js';

export function addOutputOptions(command: Command, what: string, required = true): Command {
  return command
    .addOption(new Option('-o, --output <path>', what).makeOptionMandatory(required))
    .option('--force', 'replace an existing output');
}

export function addInputOptions(command: Command): Command {
  command
    .optionsGroup(DOCUMENT_GROUP)
    .option(
      '--git <repository>',
      'make a version of each commit of this repository; the inputs are paths in it',
    )
    .option(
      '--branch <name>',
      'with --git: follow this branch; may be repeated. Without: the branch that the inputs go to',
      repeated,
    )
    .option('--all-branches', 'with --git: follow every branch, now and in later appends')
    .option('--no-authors', "with --git: leave out the names of authors, and the commits' messages")
    .option('--only-tags', 'with --git: one version per tag, on any branch, by commit date')
    .option('--folders', 'take each given folder, tar file or zip file as one version')
    .option('--files', 'take each file as one whole version, whatever its name suggests')
    .option(
      '--dry-run',
      'list the versions, their files and the rules that chose them, and write nothing',
    )
    .option('--manifest <file>', 'a JSON file with the labels and dates of the versions')
    .option(
      '--relabel',
      'ignore the labels of blank nodes, and name each by the triples around it',
    );
  return addDocumentOptions(command);
}

export function addRunOptions(command: Command): Command {
  return command
    .optionsGroup('Structures:')
    .addOption(
      new Option(
        '--preset <name>',
        'favour a small file or fast queries (default: balanced)',
      ).choices(CHOICES.preset),
    )
    .addOption(new Option('--rdf-layer <name>', 'how triples are stored').choices(CHOICES.rdfLayer))
    .addOption(
      new Option('--ver-layer <name>', 'how versions are stored').choices(CHOICES.verLayer),
    )
    .addOption(
      new Option('--bits <name>', 'how the bits that record versions are compressed').choices(
        CHOICES.bits,
      ),
    )
    .addOption(
      new Option(
        '--rdfcsa-variant <name>',
        'with --rdf-layer rdfcsa: which of its parts are compressed',
      ).choices(CHOICES.rdfcsaVariant),
    )
    .option(
      '--psi-period <n>',
      'with --rdf-layer rdfcsa: a larger number gives a smaller, slower archive',
      wholeNumber,
    )
    .optionsGroup('Resources:')
    .option(
      '--workers <n>',
      'the number of worker threads (default: one per processor, up to 16)',
      wholeNumber,
    )
    .option('--memory <size>', 'the memory that the whole process may use, like 512M')
    .option('--temp <folder>', 'where to put temporary files (default: beside the output)');
}

const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const ignore = (): void => undefined;

/**
 * Ctrl-C and similar signals abort the work, so that it can clean up. A second one ends the process at
 * once.
 */
export async function interruptibly(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  // If stderr is closed, carry on with the work.
  process.stderr.off('error', ignore).on('error', ignore);
  const controller = new AbortController();
  const interrupt = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of INTERRUPTS) process.once(name, interrupt);
  try {
    await work(controller.signal);
  } catch (error) {
    if (!controller.signal.aborted) throw error;
    console.error('vrdf: interrupted; nothing was written.');
    process.exit(128 + constants.signals[controller.signal.reason as NodeJS.Signals]);
  } finally {
    for (const name of INTERRUPTS) process.off(name, interrupt);
  }
}

function report({ layout, warnings }: Pick<BuildSummary, 'layout' | 'warnings'>): void {
  if (layout) say(`layout: ${printable(layout)}`);
  warnings.forEach(warn);
}

export function runPreview(
  options: PreviewOptions & { readonly context?: Record<string, string> },
): Promise<void> {
  return interruptibly(async (signal) => {
    const { previewVersions } = await import('../builder/operations.js');
    const preview = await previewVersions({ ...options, contexts: options.context, signal });
    print(formatPreview(preview));
    for (const rule of preview.rules) say(`rule: ${rule}`);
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
    if (summary.startsAuthors) {
      note(
        "the archive stores the author's name and the subject line of each commit. --no-authors leaves them out.",
      );
    }
    if (summary.compacted) {
      say('The quick appends have reached their limit, so the whole archive was compacted.');
    }
    const contents = `${counted(summary.versions, 'version')}, ${counted(summary.triples, 'distinct triple')}`;
    const sizes = `${formatBytes(summary.bytes)} from ${formatBytes(summary.inputBytes)}`;
    say(`${output}: ${contents}, ${sizes}, in ${formatSeconds(summary.seconds)}`);
  });
}
