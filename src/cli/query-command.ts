/** What the commands that read an archive share: their arguments, and opening it. */
import type { Command } from 'commander';
import { type IdPattern, resolvePattern } from '../query/id-pattern.js';
import { Selectors } from '../query/selectors.js';
import type { Store } from '../query/store.js';
import { ANY_TRIPLE, parsePattern } from '../terms/pattern-text.js';
import { knownPrefixes } from '../terms/prefixes.js';
import { withStore } from './open.js';
import { addPrefix, formatOption, type Prefixes, wholeNumber } from './options.js';

/** A command that takes an archive and a pattern. */
export function patternCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<file>', 'an archive: a path or a URL')
    .argument(
      '[pattern]',
      `one argument, like '?s rdfs:label "x"@en'; a fourth term, or DEFAULT, picks a graph (default: every triple)`,
    )
    .option('--prefix <name=iri>', 'a prefix for the pattern; may be repeated', addPrefix);
}

export function withPattern(
  file: string,
  text: string | undefined,
  prefixes: Prefixes | undefined,
  use: (store: Store, pattern: IdPattern) => void | Promise<void>,
): Promise<void> {
  return withStore(file, (store) => {
    const own = knownPrefixes(store.readingRecord()?.prefixes);
    const pattern =
      text === undefined ? ANY_TRIPLE : parsePattern(text, [...own, ...(prefixes ?? [])]);
    return use(store, resolvePattern(store, pattern));
  });
}

export function rowCommand(
  program: Command,
  name: string,
  description: string,
  formats: string[],
): Command {
  return patternCommand(program, name, description)
    .option('--count', 'print only the number of all matches')
    .option('--offset <n>', 'pass over this many matches', wholeNumber)
    .option('--limit <n>', 'print at most this many', wholeNumber)
    .addOption(formatOption([...formats, 'jsonl']));
}

export function selectorsOf(store: Store): Selectors {
  return new Selectors(store.versions, (note) => console.error(`note: ${note}`));
}
