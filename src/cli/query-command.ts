/** What the commands that read an archive share: their arguments, and opening it. */
import type { Command } from 'commander';
import { PLACES } from '../../layers/dictionary/dictionary.js';
import { type IdPattern, MISSING, resolvePattern } from '../query/id-pattern.js';
import { prefixesFor } from '../query/prefixes.js';
import type { Store } from '../query/store.js';
import { ANY_TRIPLE, parsePattern, type TextPattern } from '../terms/pattern-text.js';
import { messages } from './messages.js';
import { addViewOptions, type ViewFlags, withView } from './open.js';
import { addPrefix, type Prefixes, wholeNumber } from './options.js';

/** A command that takes an archive and a pattern. */
export function patternCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<file>', 'an archive: a path or a URL')
    .argument(
      '[pattern]',
      `three terms in one argument, like '?s rdfs:label "x"@en'; a fourth term, or DEFAULT, picks a graph (default: every triple)`,
    )
    .option('--prefix <name=iri>', 'a prefix for the pattern; may be repeated', addPrefix);
}

/**
 * Reports the pattern's terms that the archive never has in those places. Loads the code for this on
 * demand.
 */
export async function noteMissingTerms(
  store: Store,
  pattern: TextPattern,
  prefixes: Prefixes | undefined,
): Promise<void> {
  if (messages.isQuiet) return;
  const resolved = resolvePattern(store, pattern);
  const ids = [resolved.subject, resolved.predicate, resolved.object, resolved.graph];
  for (const place of PLACES.filter((place) => ids[place] === MISSING)) {
    (await import('./views.js')).noteMissing(store, pattern[place], place, prefixes);
  }
}

export function withPattern(
  file: string,
  text: string | undefined,
  flags: ViewFlags,
  use: (store: Store, pattern: IdPattern, text: TextPattern) => void | Promise<void>,
): Promise<void> {
  const { prefix: prefixes } = flags;
  return withView(file, flags, async (store) => {
    const parsed =
      text === undefined ? ANY_TRIPLE : parsePattern(text, prefixesFor(store, text, prefixes));
    const pattern = resolvePattern(store, parsed);
    if (!pattern.possible) await noteMissingTerms(store, parsed, prefixes);
    return use(store, pattern, parsed);
  });
}

export function rowCommand(program: Command, name: string, description: string): Command {
  return addPageOptions(addViewOptions(patternCommand(program, name, description)));
}

/** For the commands that show changes to people. */
export function addReadingOptions(command: Command): Command {
  return command
    .option('--language <tag>', 'prefer labels in this language (default: English)')
    .option('--exact', 'compare triples as they are stored: hide nothing, and use no phrases');
}

export function addPageOptions(command: Command): Command {
  return command
    .option('--count', 'print only the number of all matches')
    .option('--offset <n>', 'skip this many matches', wholeNumber)
    .option('--limit <n>', 'print at most this many', wholeNumber);
}
