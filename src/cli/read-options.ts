/** The options that say how RDF files are read, for the commands that write an archive and for `diff`. */

import { type Command, InvalidArgumentError, Option } from 'commander';
import { SYNTAX_NAMES } from '../input/document/syntax/registry.js';
import { repeated } from './options.js';

export const DOCUMENT_GROUP = 'Reading:';

function addContext(text: string, contexts: Record<string, string> = {}): Record<string, string> {
  const split = text.lastIndexOf('=');
  if (split < 1) throw new InvalidArgumentError('Write URL=FILE.');
  return { ...contexts, [text.slice(0, split)]: text.slice(split + 1) };
}

export function addDocumentOptions(command: Command): Command {
  return command
    .optionsGroup(DOCUMENT_GROUP)
    .option(
      '--exclude <glob>',
      "leave out the files that match, like '**/examples/**'; may be repeated",
      repeated,
    )
    .option(
      '--convert <command>',
      "turn files in other syntaxes into RDF, as with 'robot convert -i {in} -o {out}'",
    )
    .option('--lenient', 'repair bad terms where that is safe, skip broken lines, and report both')
    .option(
      '--encoding <name>',
      'the text encoding of files that do not declare one (default: UTF-8)',
    )
    .addOption(
      new Option(
        '--syntax <name>',
        'read all files in this syntax, whatever they look like',
      ).choices(SYNTAX_NAMES),
    )
    .addOption(
      new Option(
        '--graphs <action>',
        'keep named graphs (the default), or merge them into one',
      ).choices(['keep', 'merge']),
    )
    .option('--base <iri>', 'the IRI that relative IRIs are resolved against')
    .option(
      '--context <url=file>',
      'a local copy of a JSON-LD context; may be repeated',
      addContext,
    );
}
