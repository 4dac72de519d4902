/** What the commands that read an archive share: their arguments, and opening it. */
import type { Command } from 'commander';
import { readContainer } from '../format/node-file.js';
import { type IdPattern, resolvePattern } from '../query/id-pattern.js';
import { Selectors } from '../query/selectors.js';
import { Store } from '../query/store.js';
import { ANY_TRIPLE, parsePattern } from '../terms/pattern-text.js';
import { WELL_KNOWN_PREFIXES } from '../terms/prefixes.js';
import { addPrefix, formatOption, type Prefixes, wholeNumber } from './options.js';

/** A command that takes an archive and a pattern. */
export function patternCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<file>', 'an archive')
    .argument('[pattern]', `one argument, like '?s rdfs:label "x"@en' (default: every triple)`)
    .option('--prefix <name=iri>', 'a prefix for the pattern; may be repeated', addPrefix);
}

/** Opens an archive for `use`, and explains any fault that is found in it on the way. */
export function withStore<Result>(file: string, use: (store: Store) => Result): Result {
  const store = new Store(readContainer(file));
  return store.guard(() => use(store));
}

export async function withPattern(
  file: string,
  text: string | undefined,
  prefixes: Prefixes | undefined,
  use: (store: Store, pattern: IdPattern) => void | Promise<void>,
): Promise<void> {
  const store = new Store(readContainer(file));
  try {
    // The archive's own prefixes never change what a well-known one means.
    const own = Object.entries(store.readingRecord()?.prefixes ?? {}).filter(
      ([name]) => !WELL_KNOWN_PREFIXES.has(name),
    );
    const pattern =
      text === undefined ? ANY_TRIPLE : parsePattern(text, [...own, ...(prefixes ?? [])]);
    await use(store, resolvePattern(store, pattern));
  } catch (error) {
    throw store.explain(error);
  }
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
