import { type Command, InvalidArgumentError, Option } from 'commander';
import { Block } from '../../../layers/block.js';
import { HOLDS } from '../../../layers/ver/ver-layer.js';
import { quote, VrdfError } from '../../common/errors.js';
import { parseBytes } from '../../common/units.js';
import { CHANGE_KINDS, type ChangeKind } from '../../history/changes/types.js';
import { ALL_TRIPLES, type IdPattern } from '../../query/id-pattern.js';
import { writeRows } from '../../query/row-writer.js';
import { Selection } from '../../query/selection.js';
import type { Store } from '../../query/store.js';
import { rowAt } from '../../query/version-lookup.js';
import { PipeClosed } from '../../system/output.js';
import { ANY_TRIPLE, type TextPattern } from '../../terms/pattern-text.js';
import type { DiffView, ViewFlags } from '../diff-view.js';
import { printRows, type RowOptions } from '../formats/rows.js';
import { note } from '../messages.js';
import { addViewOptions, selectorsOf, viewOf, warnAbout } from '../open.js';
import { addPrefix, repeated } from '../options.js';
import { addPageOptions, addReadingOptions, withPattern } from '../query-command.js';
import { addDocumentOptions, DOCUMENT_GROUP } from '../read-options.js';
import { ChangesFound } from '../verdict.js';

interface DiffFlags extends RowOptions, ViewFlags {
  readonly branch?: string;
  readonly from?: string;
  readonly to?: string;
  readonly git?: string;
  readonly sinceFork?: boolean;
  readonly stat?: boolean;
  readonly exitCode?: boolean;
  readonly failOn?: readonly ChangeKind[];
  readonly context?: Record<string, string>;
}

/** The two versions, and the pattern in both its forms. */
interface Asked {
  readonly store: Store;
  readonly versions: readonly [from: number, to: number];
  readonly pattern: IdPattern;
  readonly text: TextPattern;
}

function addKinds(text: string, kinds: ChangeKind[] = []): ChangeKind[] {
  const given = text.split(',').map((name) => CHANGE_KINDS.find((kind) => kind === name.trim()));
  if (given.every((kind) => kind !== undefined)) return [...new Set([...kinds, ...given])];
  throw new InvalidArgumentError(`The kinds are ${CHANGE_KINDS.join(', ')}.`);
}

function size(text: string): number {
  const bytes = parseBytes(text);
  if (bytes) return bytes;
  throw new InvalidArgumentError('Give a number of bytes, like 60000 or 60K.');
}

/** Whether the flags ask for the exact rows, and not just leave the format to its default. */
function asksForRows({ format, count }: DiffFlags): boolean {
  return count === true || format === 'patch' || format === 'jsonl';
}

function formatOf({ format, only, language, maxSize }: DiffFlags): string {
  return (
    format ??
    ((only ?? language ?? maxSize) !== undefined || process.stdout.isTTY ? 'text' : 'patch')
  );
}

async function show({ store, versions, pattern, text }: Asked, flags: DiffFlags): Promise<void> {
  const [from, to] = versions;
  const select = (): Selection =>
    new Selection(store, pattern, store.ver.filter({ kind: 'diff', from, to }));
  let loaded: DiffView | undefined;
  const view = async (): Promise<DiffView> =>
    (loaded ??= new (await import('../diff-view.js')).DiffView(store, text, versions, flags));

  const complaint = flags.failOn && (await view()).complaintAbout(flags.failOn);
  const differs =
    flags.exitCode &&
    (asksForRows(flags)
      ? select().count(new Block()) > 0
      : (await view()).changes.subjects.length > 0);
  const format = formatOf(flags);
  try {
    if (flags.stat) (await view()).showStat();
    else if (!flags.count && (flags.json || format === 'text' || format === 'markdown')) {
      (await view()).showNotes(format);
    } else {
      await printRows(store, select(), flags, {
        write: (out, block, row) => writeRows(out, store, block, row, block.length, 'change'),
        fields: (block, row) => ({ added: block.verdicts[row] === HOLDS }),
      });
    }
  } catch (error) {
    // A reader that stops early, as `head` does, must not make a check pass.
    if (!(error instanceof PipeClosed)) throw error;
  }
  if (complaint || differs) throw new ChangesFound(complaint);
}

async function diffSources(inputs: readonly string[], flags: DiffFlags): Promise<void> {
  const { storeOfTwoVersions } = await import('../diff-sources.js');
  const store = await viewOf(
    await storeOfTwoVersions({ ...flags, inputs, contexts: flags.context }),
    flags,
  );
  await show({ store, versions: [0, 1], pattern: ALL_TRIPLES, text: ANY_TRIPLE }, flags);
}

function diffArchive([file, given]: readonly string[], flags: DiffFlags): Promise<void> {
  return withPattern(file, given, flags, async (store, pattern, text) => {
    const selectors = selectorsOf(store);
    const [named, to] = [flags.from, flags.to].map((version) => selectors.resolve(version));
    const from = flags.sinceFork
      ? (await import('../../history/branches.js')).forkOf(store.versions, named, to)
      : named;
    if (from === undefined) {
      throw new VrdfError(
        'BAD_VERSION',
        'the two versions have no ancestor in common. Leave out --since-fork.',
      );
    }
    // Readable changes name both versions in their heading.
    if (from !== named && !flags.stat && !['text', 'markdown'].includes(formatOf(flags))) {
      const { label } = rowAt(store.versions, from);
      note(`the last version that both have is ${label === null ? from : quote(label)}.`);
    }
    warnAbout(store, from, to);
    return show({ store, versions: [from, to], pattern, text }, flags);
  });
}

/** What is wrong with the arguments and the flags together, if anything. */
function misuseOf(
  command: Command,
  inputs: readonly string[],
  flags: DiffFlags,
): string | undefined {
  const { from, to, git, sinceFork, only, maxSize } = flags;
  const hasArchive = git === undefined && from !== undefined;
  const isTwoFiles =
    git === undefined && inputs.length === 2 && to === undefined && !inputs[0].endsWith('.vrdf');
  if (from === undefined && !isTwoFiles) {
    return "required option '--from <version>' not specified. Only two RDF files or folders are compared without it";
  }
  if (hasArchive && inputs.length > 2) {
    return 'too many arguments. A pattern is one argument, so put it in quotes';
  }
  if (sinceFork && from === undefined) return '--since-fork needs --git, or an archive';
  if (flags.branch !== undefined && !hasArchive) {
    return '--branch is for an archive. With --git, give branches to --from and --to';
  }
  const reading = command.options.find(
    (option) => option.helpGroupHeading === DOCUMENT_GROUP && option.attributeName() in flags,
  );
  if (hasArchive && reading) {
    return `${reading.long} is for RDF files and commits, and not for an archive`;
  }
  if ((only ?? maxSize) !== undefined && asksForRows(flags)) {
    return `${only ? '--only' : '--max-size'} needs --format text or markdown`;
  }
  return undefined;
}

export function addDiff(program: Command): void {
  const command = program
    .command('diff')
    .description('print what changed between two versions, files, folders or commits')
    .usage(
      '[options] FILE [PATTERN] --from VERSION\n       vrdf diff [options] OLD NEW\n       vrdf diff [options] --git REPOSITORY PATH... --from COMMIT',
    )
    .argument(
      '<input...>',
      'an archive and perhaps a pattern; or two RDF files or folders; or, with --git, paths in the repository',
    )
    .option(
      '--from <version>',
      'an index, a label, a date or a branch; with --git, a branch, a tag or a commit',
    )
    .option(
      '--to <version>',
      'the version to compare with (default: latest; with --git, the working tree)',
    )
    .option('--git <repository>', 'compare two commits of this repository')
    .option('--since-fork', 'compare --to with the last ancestor that it shares with --from')
    .option('--prefix <name=iri>', 'a prefix for terms; may be repeated', addPrefix)
    .addOption(
      new Option(
        '--format <format>',
        'the output format (default: text on a terminal, otherwise patch)',
      ).choices(['patch', 'jsonl', 'text', 'markdown']),
    )
    .addOption(
      new Option(
        '--stat',
        'print only counts: of triples, of terms, and for each predicate',
      ).conflicts(['count', 'offset', 'limit', 'format', 'only', 'maxSize']),
    )
    .addOption(
      new Option('--json', 'print the changes by subject, or --stat, as JSON').conflicts([
        'count',
        'format',
        'maxSize',
      ]),
    );
  addReadingOptions(addPageOptions(addViewOptions(command)))
    .option(
      '--only <prefix>',
      'show only the terms of this prefix or namespace; may be repeated',
      repeated,
    )
    .option(
      '--max-size <size>',
      'stop between terms at this size, like 60K, and say how many more there are',
      size,
    )
    .addOption(
      new Option('--exit-code', 'exit with status 3 if anything changed').conflicts([
        'offset',
        'limit',
      ]),
    )
    .addOption(
      new Option(
        '--fail-on <kinds>',
        `exit with status 3 if a term is ${CHANGE_KINDS.join(', ')}; give some of these, with commas`,
      )
        .argParser(addKinds)
        .conflicts(['offset', 'limit']),
    );
  addDocumentOptions(command).action((inputs: string[], flags: DiffFlags) => {
    const misuse = misuseOf(command, inputs, flags);
    if (misuse) command.error(`error: ${misuse}`);
    return (flags.git === undefined && flags.from !== undefined ? diffArchive : diffSources)(
      inputs,
      flags,
    );
  });
}
